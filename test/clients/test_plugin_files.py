"""The plugin loses no one, and changes no number, in files of unusual make."""

import contextlib
import socket
import threading

import numpy
import pytest
from helpers import run
from osgeo import gdal
from qgis.core import QgsProcessingException
from qgis_helpers import Watcher, address, save_connection

gdal.UseExceptions()
EAST, NORTH = 400000, 5800000


def layer(path, rows, *options):
    """Rows of a WKT or None, and attributes."""
    source = path.with_suffix(".csv")
    names = list(rows[0][1])
    source.write_text("".join(",".join(line) + "\n" for line in [
        ["WKT", *names], *([f'"{wkt or ""}"', *map(str, values.values())] for wkt, values in rows)]))
    run("ogr2ogr", path, source, "-a_srs", "EPSG:25833", "-oo", "KEEP_GEOM_COLUMNS=NO", *options)
    return str(path)


def at(east, north=0):
    return f"POINT({EAST + east} {NORTH + north})"


def plan(processing, server, watcher=None, **parameters):
    database = parameters.get("DATABASE") or save_connection(address(server))
    return processing.run("minpu:plansites", {"DATABASE": database, "TARGET": 1, "OUTPUT": "memory:",
                                              **parameters}, feedback=watcher)


@pytest.mark.parametrize("turn", [1, -1])
def test_sites_in_a_row_and_people_without_a_place(processing, minpu, tmp_path, turn):
    places = [at(*(along, 0)[::turn]) for along in (0, 3000, 4400, -90000)] + [at(90000, 90000), None]
    watcher = Watcher()
    result = plan(processing, minpu, watcher, TARGET=2, RADIUS=1500,
                  SITES=layer(tmp_path / "sites.gpkg", [(wkt, {"a": 1}) for wkt in places[:2]]),
                  PEOPLE=layer(tmp_path / "people.gpkg", [(wkt, {"weight": 10 ** number})
                                                          for number, wkt in enumerate(places)]))
    assert result["IMPACT"] == 111 and "weigh 100000" in "".join(watcher.warnings)


def test_a_partial_copy_is_not_the_edge_of_the_data(processing, minpu, tmp_path):
    places = [at(37 * n % 500, 53 * n % 700) for n in range(60)] + [at(-9e4, -9e4), at(9e4, 9e4)]
    watcher = Watcher()
    plan(processing, minpu, watcher, RADIUS=1500, SITES=layer(tmp_path / "sites.gpkg", [(at(0), {"a": 1})]),
         PEOPLE=layer(tmp_path / "people.gpkg", [(wkt, {"weight": 2}) for wkt in places]))
    assert watcher.warnings == []


@pytest.mark.parametrize("frame, masked, people", [
    ((EAST, 900, 0, NORTH, 0, 300), 0, 120), ((EAST + 2700, -900, 0, NORTH + 1200, 0, -300), 0, 120),
    ((EAST, 900, 0, NORTH + 1200, 0, -300), 5, 70)])
def test_rasters_are_read_as_stored(processing, minpu, tmp_path, frame, masked, people):
    path = str(tmp_path / "people.tif")
    dataset = gdal.GetDriverByName("GTiff").Create(path, 3, 4, 1, gdal.GDT_Int16)
    dataset.SetGeoTransform(frame)
    dataset.SetProjection("EPSG:25833")
    band = dataset.GetRasterBand(1)
    band.Fill(100)
    band.SetScale(0.1)
    if masked:
        dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
        band.GetMaskBand().WriteRaster(0, 0, 3, 4, (numpy.arange(12) >= masked).astype("uint8").tobytes())
    band = dataset = None
    result = plan(processing, minpu, PEOPLE_RASTER=path, RADIUS=5000,
                  SITES=layer(tmp_path / "sites.gpkg", [(at(1000, 500), {"a": 1})]))
    assert result["IMPACT"] == pytest.approx(people)


def test_numbers_keep_their_digits(processing, minpu, tmp_path):
    (tmp_path / "sites.csvt").write_text("WKT,Real(Float32),Integer64")
    sites = layer(tmp_path / "sites.fgb",
                  [(at(2000 * n), {"mw": 0.7, "cell": 2 ** 60 + n}) for n in range(10)])
    result = plan(processing, minpu, SITES=sites, PEOPLE=sites, WEIGHT="mw", RADIUS=500, TARGET=7, VALUE="mw",
                  ZONE="cell", ZONE_MAX=0.7)
    assert (result["N_SITES"], result["TOTAL_VALUE"]) == (10, 7)


def test_an_excluded_layer_needs_geometry(processing, minpu, tmp_path):
    (tmp_path / "nests.csv").write_text("x,y\n1,2\n")
    area = f"POLYGON(({EAST} {NORTH}, {EAST + 900} {NORTH}, {EAST} {NORTH + 900}, {EAST} {NORTH}))"
    with pytest.raises(QgsProcessingException, match='"nests" has no geometry'):
        processing.run("minpu:makecandidates", {
            "DATABASE": save_connection(address(minpu)),
            "AREA": layer(tmp_path / "area.gpkg", [(area, {"a": 1})]),
            "EXCLUDED": [str(tmp_path / "nests.csv")], "STEP": 100, "OUTPUT": "memory:"})


def relay(source, sink):
    with contextlib.suppress(OSError):  # either side may hang up first
        while data := source.recv(1 << 16):
            sink.sendall(data)
        sink.shutdown(socket.SHUT_WR)


def test_a_slow_handshake(processing, minpu, tmp_path):
    """A full backlog makes the kernel drop the first try, and the second comes a second later."""
    listener = socket.create_server(("127.0.0.1", 0), backlog=0)
    filler = socket.create_connection(listener.getsockname())

    def serve():
        threading.Event().wait(0.7)
        listener.accept()
        client = listener.accept()[0]
        server = socket.create_connection((minpu.env["PGHOST"], int(minpu.env["PGPORT"])))
        threading.Thread(target=relay, args=(client, server), daemon=True).start()
        relay(server, client)

    sites = layer(tmp_path / "sites.gpkg", [(at(0), {"weight": 3})])
    threading.Thread(target=serve, daemon=True).start()
    uri = address(minpu, HOST="127.0.0.1", PORT=str(listener.getsockname()[1]))
    assert plan(processing, minpu, DATABASE=save_connection(uri), SITES=sites, PEOPLE=sites,
                RADIUS=99)["IMPACT"] == 3
    filler.close()
