-- Runs the SQL examples of doc/reference.md.
\! script/doc-sql doc/reference.md > results/reference.psql
\i results/reference.psql
