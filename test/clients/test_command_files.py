"""Files as people have them give the plan of a clean one, or a message that names the cause."""

import re

import numpy
import pytest
from command_helpers import features
from command_helpers import minpu as command
from helpers import run
from osgeo import gdal, osr

CLEAN = """id,name,lon,lat,kw
07,Mühle,13.5,53.25,3400.5
08,Höhe,13.625,53.25,4200
09,Süd,13.75,53.25,5600
"""
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
WKT = re.sub(r"(13\.\d+),(53.25)", r"POINT (\1 \2)", CLEAN).replace("lon,lat", "WKT")
QUESTION = "--target 7000 --value kw --radius 2000 --alternatives 1".split()
PLAN = [("07", "Mühle", 3400.5, 30), ("09", "Süd", 5600, 30)]


@pytest.fixture
def ask(minpu, tmp_path):
    (tmp_path / "people.csv").write_text("lon,lat,weight\n13.5,53.26,10\n13.625,53.26,500\n13.75,53.26,20\n")
    (tmp_path / "clean.csv").write_text(CLEAN)
    return lambda *words: command(tmp_path, "--people", "people.csv", "--sites", "clean.csv", *QUESTION,
                                  *words,
                                  server=minpu)


def plan_in(folder):
    return [(site["site_key"], site["name"], site["value"], round(site["affected"], 3))
            for site in features(folder)]


@pytest.mark.parametrize("text, encoding, said", [
    (CLEAN, "utf-8", ""), (GERMAN.replace("\n", "\r\n"), "cp1252", ""), (GERMAN, "utf-8-sig", ""),
    (GERMAN.replace(";", "\t"), "utf-16", ""), ("sep=;\n" + GERMAN + ";;;;\n", "utf-8", ""),
    (GERMAN.replace("3400", "3.400").replace("4200", "4.200").replace("5600", "5.600"), "utf-8", ""),
    (GERMAN.replace("3400", "3\xa0400"), "cp1252", ""), (CLEAN.replace("5600", '"5,600"'), "utf-8", ""),
    (CLEAN.replace("lon,lat", "Lon,Lat"), "utf-8", ""),
    (CLEAN.replace("lon,lat", "Longitude (°), Latitude (°)"), "utf-8", ""),
    (WKT, "utf-8", "read as longitude"), (WKT.replace("POINT", "SRID=4326;POINT"), "utf-8", ""),
    ("Turbines, as of May\n\n" + GERMAN, "utf-8", "above the heading")])
def test_csv(ask, tmp_path, text, encoding, said):
    (tmp_path / "sites.csv").write_bytes(text.encode(encoding))
    done = ask("--sites", "sites.csv")
    assert plan_in(tmp_path) == PLAN
    assert said in done.stderr and said in (tmp_path / "out/report.html").read_text()


@pytest.mark.parametrize("text, said", [
    (CLEAN.replace("3400.5", "3400,5"), "row 2 of sites.csv has more cells"),
    ("Title\n" + CLEAN.replace("4200", "n/a"), "row 4 of sites.csv"),
    ("lon;lat;kw\n13.5;53.25;3,400\n13.75;53.25;5,600\n", '(?s)"3,400".*HINT'),
    (CLEAN.replace("13.625", "13°37'"), "row 3 of sites.csv is not a coordinate"),
    (CLEAN.replace("lon,lat", "east,north"), "Its first row is: id, name, east, north"),
    (CLEAN.replace("name", "longitude"), "not clear where the coordinates"),
    (CLEAN.replace("name", "KW"), '"KW_2"'), (CLEAN.replace("Höhe", '"Höhe'), "quotation mark"),
    ("x,y,kw\n400000,5900000,9000\n", "--sites-crs"),
    (WKT.replace("53.25)", "", 1), "row 2 of sites.csv is not WKT"),
    ("", "It is empty")])
def test_a_doubtful_csv(ask, tmp_path, text, said):
    (tmp_path / "sites.csv").write_text(text)
    done = ask("--sites", "sites.csv")
    assert done.returncode == 1 and re.search(said, done.stderr)


def convert(folder, name, *options):
    run("ogr2ogr", name, "clean.csv", "-oo", "X_POSSIBLE_NAMES=lon", "-oo", "Y_POSSIBLE_NAMES=lat", *options,
        cwd=folder)
    return name


@pytest.mark.parametrize("name, options, words", [
    ("sites.xlsx", "-mapFieldType Real=Real", ""), ("sites.ods", "", ""),
    ("sites.geojson", "-a_srs EPSG:4326", ""),
    ("sites.gpkg", "-s_srs EPSG:4326 -t_srs ESRI:54009 -dim XYZ", ""),
    ("sites.shp", "-s_srs EPSG:4326 -t_srs EPSG:25833", ""),
    ("sites.shp.zip", "-a_srs EPSG:4326 -lco ENCODING=UTF-8", ""),
    ("sites.fgb", "-s_srs EPSG:4326 -t_srs +proj=tmerc,+lon_0=13.6,+datum=WGS84", ""),
    ("sites.csv", "-s_srs EPSG:4326 -t_srs EPSG:25833 -lco GEOMETRY=AS_XY", "--sites-crs 25833")])
def test_formats_and_systems(ask, tmp_path, name, options, words):
    ask("--sites", convert(tmp_path, name, *(word.replace(",", " ") for word in options.split())),
        *words.split())
    assert plan_in(tmp_path) == PLAN


@pytest.mark.parametrize("name, ids", [("sites.shp", [0, 2]), ("sites.gpkg", [1, 3]), ("sites.xlsx", [2, 4]),
                                       ("sites.csv", [2, 4])])
def test_ids_are_those_that_the_file_shows(ask, tmp_path, name, ids):
    ask("--sites", convert(tmp_path, name, "-a_srs", "EPSG:4326", "-select", "name,kw,lon,lat"))
    assert [site["site_id"] for site in features(tmp_path)] == ids


def test_a_layer_must_be_named_among_several(ask, tmp_path):
    convert(tmp_path, "both.gpkg", "-a_srs", "EPSG:4326", "-nln", "old", "-limit", "1")
    convert(tmp_path, "both.gpkg", "-a_srs", "EPSG:4326", "-nln", "It's new", "-update")
    assert "--sites-layer: old, It's new" in ask("--sites", "both.gpkg").stderr
    ask("--sites", "both.gpkg", "--sites-layer", "it's new")
    assert plan_in(tmp_path) == PLAN


@pytest.mark.parametrize("kind", ["plain", "scaled", "masked", "second band", "large", "no system"])
def test_rasters(ask, tmp_path, kind):
    side = 2400 if kind == "large" else 200
    cells = numpy.zeros((side, side))
    cells[[74, 74, 74, 75], [50, 62, 75, 50]] = 10, 500, 20, 9999
    raster = gdal.GetDriverByName("GTiff").Create(str(tmp_path / "people.tif"), side, side, 1 +
                                                  (kind == "second band"),
                                                  gdal.GDT_Int16)
    raster.SetGeoTransform((12.9975, 0.01, 0, 54, 0, -0.01))
    if kind != "no system":
        raster.SetProjection(osr.SRS_WKT_WGS84_LAT_LONG)
    band = raster.GetRasterBand(raster.RasterCount)
    if kind == "masked":
        raster.CreateMaskBand(gdal.GMF_PER_DATASET)
        band.GetMaskBand().WriteArray(255 * (cells != 9999))
    else:
        band.SetNoDataValue(9999)
    if kind == "scaled":
        band.SetScale(10)
        cells[cells != 9999] /= 10
    band.WriteArray(cells)
    raster = band = None
    done = ask("--people", "people.tif", *(["--people-layer", 2] if kind == "second band" else []))
    assert plan_in(tmp_path) == PLAN and "cells of a raster" in done.stdout
