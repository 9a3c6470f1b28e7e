-- Runs the SQL examples of README.md.
\set ECHO none
SET client_min_messages = warning;
\i doc/county.sql
\set ECHO all
\! script/doc-sql README.md > results/readme.psql
\i results/readme.psql
