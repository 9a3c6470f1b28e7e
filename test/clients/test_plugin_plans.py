"""The algorithm "Plan sites", on layers of every kind, against minpu_plan on the same data."""

import json
import math

import pytest
from helpers import HARD_TABLES, run
from qgis.core import (
    NULL, QgsCoordinateReferenceSystem, QgsProcessingException, QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition, QgsProject, QgsRasterLayer, QgsRasterRange, QgsVectorLayer)
from qgis_helpers import Watcher, address, save_connection, table_layer, wait_until_gone

LOCAL_SYSTEM = "+proj=tmerc +lat_0=41.7 +lon_0=-93.8 +datum=WGS84 +units=us-ft"


def plan(processing, server, watcher=None, **parameters):
    return processing.run("minpu:plansites", {
        "DATABASE": save_connection(address(server)), "VALUE": "mw", "TARGET": 100, "RADIUS": 1500,
        "OUTPUT": "memory:", **parameters}, feedback=watcher)


def impact(server, people, where="true", place="geom"):
    return float(server.psql(f"""
        SELECT max(impact) FROM minpu_plan($q${people}$q$, $q$SELECT id, mw, {place} FROM turbine_sites
                                           WHERE {where}$q$, 100, value => 'mw', radius => 1500)"""))


def export(server, path, query, *options):
    run("ogr2ogr", path, "PG:", "-sql", query, "-nln", path.stem, *options, env=server.env)
    return str(path)


def selected(layer, expression):
    QgsProject.instance().addMapLayer(layer).selectByExpression(expression)
    return QgsProcessingFeatureSourceDefinition(layer.id(), selectedFeaturesOnly=True)


def test_files_with_every_option(processing, county, tmp_path):
    county.psql("""ALTER TABLE turbine_sites ADD toll int, ADD built boolean, ADD name text;
                   UPDATE turbine_sites SET toll = id % 3, built = id = 101, name = $$Tô'"%s$$ || id""")
    expected = json.loads(county.psql("""
        SELECT jsonb_object_agg(site_key, to_jsonb(p)) FROM minpu_plan('census_blocks', 'turbine_sites', 100,
            value => 'mw', weight => 'population', radius => 1500, fade => '{1, 0.5}', combine => 'sum',
            min_distance => 500, cost => 'toll', fixed => 'built', id => 'name', zone => 'district',
            zone_min => '{"Cedar": 40.5}', zone_max => '{"Maple": 5}') p"""))
    (tmp_path / "limits.csv").write_text("land,least,most\nCedar,40.5,\nMaple,,5\n")
    watcher = Watcher()
    result = processing.runAndLoadResults("minpu:plansites", {
        "DATABASE": save_connection(address(county)), "WEIGHT": "population",
        "PEOPLE": export(county, tmp_path / "blocks.shp", "SELECT population, geom FROM census_blocks"),
        "SITES": export(county, tmp_path / "sites.gpkg", "SELECT * FROM turbine_sites"),
        "TARGET": 100, "VALUE": "mw", "RADIUS": 1500, "FADE": "1, 0.5", "COMBINE": 1, "MIN_DISTANCE": 500,
        "COST": "toll", "FIXED": "built", "ID": "name", "ZONE": "district", "EPSILON": 0, "TIME_LIMIT": 600,
        "LIMITS": str(tmp_path / "limits.csv"), "LIMITS_ZONE": "land", "LIMITS_MIN": "least",
        "LIMITS_MAX": "most", "TITLE": "Our wind", "OUTPUT": "memory:", "REACH": "memory:",
        "REPORT": str(tmp_path / "report.html")}, feedback=watcher)

    sites, reach = (QgsProject.instance().mapLayer(result[name]) for name in ("OUTPUT", "REACH"))
    assert {site["name"]: (site["district"], site["mw"], site["fixed"], round(site["sole_impact"], 6))
            for site in sites.getFeatures()} == {
        key: (row["zone"], row["value"], row["fixed"], round(row["sole_impact"], 6))
        for key, row in expected.items()}
    row = next(iter(expected.values()))
    for name in ("impact", "bound", "affected", "total_value"):
        assert result[name.upper()] == pytest.approx(row[name])
    assert (result["STATUS"], result["N_SITES"]) == ("optimal", len(expected))
    assert [each.geometry().area() for each in reach.getFeatures()] == pytest.approx(
        [math.pi * 1500 ** 2] * len(expected), rel=0.005)
    assert [category.label() for category in sites.renderer().categories()] == ["Chosen", "Existing"]
    assert "<h1>Our wind" in (tmp_path / "report.html").read_text()
    assert (watcher.count("rows of people"), watcher.count("Copied"), watcher.warnings) == (1, 2, [])
    wait_until_gone(county)


@pytest.mark.parametrize("people_system, sites_system", [
    ("EPSG:4326", "EPSG:3857"), ("EPSG:3857", "EPSG:4269"), (LOCAL_SYSTEM, LOCAL_SYSTEM)])
def test_only_the_reach_is_copied_in_any_system(processing, county, tmp_path, people_system, sites_system):
    homes = export(county, tmp_path / "homes.gpkg", "SELECT * FROM homes", "-t_srs", people_system)
    sites = export(county, tmp_path / "sites.shp", "SELECT * FROM turbine_sites WHERE district = 'Cedar'",
                   "-t_srs", sites_system)
    watcher = Watcher()
    result = plan(processing, county, watcher, PEOPLE=homes, SITES=sites, REACH="memory:")
    assert result["IMPACT"] == impact(county, "homes", "district = 'Cedar'", "ST_Transform(geom, 4326)")
    [copied] = [int(line.split()[1]) for line in watcher.log if 'features of "homes' in line]
    assert 1000 < copied < 15000
    assert result["REACH"].featureCount() == result["OUTPUT"].featureCount() == result["N_SITES"]


@pytest.mark.parametrize("east", [-179.999, 180.001])
def test_antimeridian(processing, county, tmp_path, east):
    points = "SELECT 1 AS mw, 7 AS weight, ST_Point(x, -17, 4326) AS geom FROM unnest(ARRAY{}) x"
    result = plan(processing, county, TARGET=1, REACH="memory:",
                  PEOPLE=export(county, tmp_path / "people.gpkg", points.format([east, 0])),
                  SITES=export(county, tmp_path / "sites.gpkg", points.format([179.999])))
    assert result["IMPACT"] == 7 and result["REACH"].extent().width() < 0.03


def test_tables_are_read_in_place(processing, county):
    county.psql(f"ALTER DATABASE {county.env['PGDATABASE']} SET default_transaction_read_only = on")
    homes = table_layer(county, "homes", condition="id::text NOT LIKE '%7'")
    sites = table_layer(county, "(SELECT id, mw, district, geom FROM turbine_sites)", schema="")
    watcher = Watcher()
    result = plan(processing, county, watcher, PEOPLE=homes, SITES=selected(sites, "district <> 'Alder'"),
                  REACH="memory:")
    assert result["IMPACT"] == impact(county, "SELECT * FROM homes WHERE id % 10 <> 7", "district <> 'Alder'")
    assert watcher.count("in place") == 2
    assert sum(site["mw"] for site in result["OUTPUT"].getFeatures()) == pytest.approx(result["TOTAL_VALUE"])


def test_what_only_qgis_knows_is_copied(processing, county):
    homes, sites = table_layer(county, "homes"), table_layer(county, "turbine_sites")
    twice = homes.fields().field("weight")
    twice.setName("twice")
    homes.addExpressionField("weight * 2", twice)
    sites.startEditing()
    sites.deleteFeatures([site.id() for site in sites.getFeatures("district = 'Alder'")])
    watcher = Watcher()
    result = plan(processing, county, watcher, PEOPLE=homes, WEIGHT="twice", SITES=sites)
    sites.rollBack()
    assert result["IMPACT"] == 2 * impact(county, "homes", "district <> 'Alder'")
    assert watcher.count("Copied") == 2


def test_outputs_left_empty_as_a_batch_run_leaves_them(processing, county):
    result = plan(processing, county, PEOPLE=table_layer(county, "homes"), ZONE=NULL, TITLE="", REPORT="",
                  SITES=table_layer(county, "turbine_sites"), REACH=QgsProcessingOutputLayerDefinition(""))
    assert result["STATUS"] == "optimal" and not {"REACH", "REPORT"} & set(result)


def test_one_kind_of_a_mixed_table(processing, county):
    county.psql("""CREATE TABLE mixed AS SELECT id, weight, geom::geometry FROM homes
                   UNION ALL SELECT -id, population, geom FROM census_blocks""")
    homes = QgsVectorLayer(address(county).uri() + ' key=id srid=32615 type=Point table="mixed" (geom)',
                           "mixed", "postgres")
    result = plan(processing, county, PEOPLE=homes, SITES=table_layer(county, "turbine_sites"))
    assert result["IMPACT"] == impact(county, "homes")


def test_selected_features_of_files(processing, county, tmp_path):
    homes, sites = (QgsVectorLayer(export(county, tmp_path / f"{name}.shp", f"SELECT * FROM {name}"), name)
                    for name in ("homes", "turbine_sites"))
    result = plan(processing, county, PEOPLE=selected(homes, "weight > 2"),
                  SITES=selected(sites, "mw < 5 AND district = 'Cedar'"), TARGET=None, MAX_IMPACT=200)
    assert result["TOTAL_VALUE"] == float(county.psql("""
        SELECT max(total_value) FROM minpu_plan('SELECT * FROM homes WHERE weight > 2',
            $$SELECT * FROM turbine_sites WHERE mw < 5 AND district = 'Cedar'$$,
            max_impact => 200, value => 'mw', radius => 1500)"""))
    assert sum(site["mw"] for site in result["OUTPUT"].getFeatures()) == pytest.approx(result["TOTAL_VALUE"])


def test_rasters(processing, county, tmp_path):
    homes, tiff = export(county, tmp_path / "homes.gpkg", "SELECT * FROM homes"), tmp_path / "people.tif"
    run("gdal_rasterize", "-a", "weight", "-tr", 90, 70, "-ot", "Int16", "-init", -9, homes, tiff)
    sites = table_layer(county, "turbine_sites", condition="district <> 'Alder'")
    unflagged = QgsRasterLayer(str(tiff), "people")
    with pytest.raises(QgsProcessingException, match="holds -9 people.*no-data"):
        plan(processing, county, PEOPLE_RASTER=unflagged, SITES=sites)
    unflagged.dataProvider().setUserNoDataValue(1, [QgsRasterRange(-9, -9)])
    run("gdal_translate", "-a_nodata", -9, tiff, tmp_path / "flagged.tif")
    watcher = Watcher()
    copied = [plan(processing, county, watcher, PEOPLE_RASTER=raster, SITES=sites)["IMPACT"]
              for raster in (unflagged, str(tmp_path / "flagged.tif"))]

    county.psql("CREATE EXTENSION postgis_raster;" + run(
        "raster2pgsql", "-s", 32615, "-C", "-t", "200x200", "-P", tmp_path / "flagged.tif", "cells"))
    stored = QgsRasterLayer(f'{address(county).uri()} table="public"."cells" (rast)', "cells",
                            "postgresraster")
    in_place = plan(processing, county, watcher, PEOPLE_RASTER=stored, SITES=sites)["IMPACT"]
    assert (watcher.count('"cells" in place'), watcher.count("inhabited"), watcher.warnings) == (1, 2, [])
    assert [*copied, in_place] == pytest.approx([impact(county, "cells", "district <> 'Alder'")] * 3)


def test_a_rotated_raster_is_refused(processing, county, tmp_path):
    turned = tmp_path / "turned.vrt"
    turned.write_text("""<VRTDataset rasterXSize="9" rasterYSize="9"><SRS>EPSG:32615</SRS>
                         <GeoTransform>4e5, 90, 30, 4.6e6, 30, -90</GeoTransform>
                         <VRTRasterBand dataType="Byte" band="1"/></VRTDataset>""")
    with pytest.raises(QgsProcessingException, match="resampling would change"):
        plan(processing, county, PEOPLE_RASTER=str(turned), SITES=table_layer(county, "turbine_sites"))


def test_warnings_and_hints_reach_the_user(processing, county, tmp_path):
    sites = table_layer(county, "turbine_sites")
    people = export(county, tmp_path / "people.gpkg", "SELECT geom FROM homes UNION ALL SELECT NULL")
    watcher = Watcher()
    result = plan(processing, county, watcher, PEOPLE=people, SITES=sites, RADIUS=9000, TARGET=None,
                  MAX_IMPACT=0)
    assert result["N_SITES"] == result["OUTPUT"].featureCount() == 0
    for text in ("counts as one person", "skipped 1 rows", "no site fits", "HINT"):
        assert text in "".join(watcher.warnings)

    elsewhere = QgsVectorLayer(people, "elsewhere")
    elsewhere.setCrs(QgsCoordinateReferenceSystem("EPSG:32616"))
    for mistake, message in [({"TARGET": 1e6}, "HINT"), ({"MAX_IMPACT": 5}, "one goal"),
                             ({"ZONE_MIN": 5}, "zone of each site"), ({"VALUE": "kw"}, 'no field "kw"'),
                             ({"VALUE": "district"}, '"(Alder|Birch|Cedar|Maple)"'),
                             ({"PEOPLE": None}, "raster"), ({"DATABASE": "absent"}, "absent"),
                             ({"PEOPLE": elsewhere}, "Nobody in")]:
        with pytest.raises(QgsProcessingException, match=message):
            plan(processing, county, **{"PEOPLE": people, "SITES": sites, **mistake})
    wait_until_gone(county)


@pytest.mark.parametrize("moment", ['features of "sites', "bound for"])
def test_cancel(processing, county, tmp_path, moment):
    county.psql(f"{HARD_TABLES} ALTER DATABASE {county.env['PGDATABASE']} SET minpu.work_limit = 1e15")
    people, sites = (
        export(county, tmp_path / f"{name}.gpkg", f"SELECT * FROM hard_{name}", "-a_srs", "EPSG:32615")
        for name in ("homes", "sites"))
    watcher = Watcher(cancel_at=moment)
    result = plan(processing, county, watcher, PEOPLE=people, SITES=sites, TARGET=200, VALUE=None,
                  RADIUS=None)
    assert "STATUS" not in result and 0 < watcher.progress() < 100
    wait_until_gone(county)
