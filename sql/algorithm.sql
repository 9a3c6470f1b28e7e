-- Runs the SQL examples of doc/algorithm.md.
\! script/doc-sql doc/algorithm.md > results/algorithm.psql
\i results/algorithm.psql
