-- Files as shp2pgsql and ogr2ogr land them. The tools commit, so this test cleans up by itself.
SET client_min_messages = warning;
\! test/sql/import-files
SELECT plan(6);

SELECT same_answer(format('imported.%s_homes', route), format('imported.%s_sites', route), route)
FROM unnest('{shp,upper,gpkg,json,ogr}'::text[]) route;
SELECT ok(array_agg(column_name::text) @> '{gid,fid,ogc_fid,geom,the_geom,wkb_geometry,WEIGHT}',
          'the imports have the names that this test is about')
FROM information_schema.columns WHERE table_schema = 'imported';

SELECT finish();
DROP SCHEMA imported CASCADE;
