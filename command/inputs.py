"""Loads a study's files, and puts the study in the extension's terms."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Callable

import psycopg2
from osgeo import gdal
from psycopg2 import sql

from .layer import Layer, Source, stored_sites
from .mistake import Mistake
from .rasters import load_raster
from .session import Session
from .sheets import is_sheet
from .study import MARKS, OF_FILES, SETTINGS, Study
from .tables import load_table
from .vectors import load_vector

ARCHIVES = {".gz": "/vsigzip/", ".zip": "/vsizip/"}


def open_dataset(source: Source) -> Any:
    try:
        return gdal.OpenEx(ARCHIVES.get(source.path.suffix.lower(), "") + str(source.path),
                           gdal.OF_VECTOR | gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR)
    except RuntimeError as error:
        raise Mistake(f"GDAL cannot open {source.path.name}: {error}",
                      "Use a GeoPackage, shapefile, GeoJSON, GeoTIFF, CSV or xlsx file.") from error


def is_raster(source: Source, dataset: Any) -> bool:
    layers = [dataset.GetLayer(place).GetName() for place in range(dataset.GetLayerCount())]
    has_cells = dataset.RasterCount > 0 or bool(dataset.GetSubDatasets())
    return has_cells and (not layers or source.role == "people" and source.layer not in (None, *layers))


@dataclass
class Inputs:
    session: Session
    study: Study
    remark: Callable[[str], None]
    layers: dict[str, Layer] = field(default_factory=dict)

    def widest_radius(self) -> float:
        radius, sites = self.study.get("radius", 0), self.layers["sites"]
        column = sites.column(radius) if isinstance(radius, str) else None
        if column:
            [(radius,)] = self.session.rows("SELECT max({column}::float8) FROM {table}",
                                            column=sql.Identifier(column), table=sites.table)
        return float(radius) if isinstance(radius, (int, float)) else 0

    def load_file(self, source: Source) -> Layer:
        if is_sheet(source):
            return load_table(self.session, source, str(self.study.get("id", ""))
                              if source.role == "sites" else None)
        dataset = open_dataset(source)
        if not is_raster(source, dataset):
            return load_vector(self.session, source, dataset)
        if source.role != "people":
            raise Mistake(f"{source.path.name} is a raster, and cannot be the {source.role}",
                          "Only the people can be one. Check the order of the files.")
        return load_raster(self.session, source, dataset, self.layers["sites"], self.widest_radius())

    def load(self, role: str) -> None:
        given = self.study.get(role)
        if isinstance(given, Path):
            layer, crs = (str(self.study[key]) if key in self.study else None
                          for key in (f"{role}_layer", f"{role}_crs"))
            try:
                self.layers[role] = self.load_file(Source(role, given, layer, crs, self.remark))
            except (RuntimeError, psycopg2.DataError, psycopg2.InternalError) as error:
                raise Mistake(f"{given.name} cannot be loaded: {str(error).strip()}",
                              "Open it in QGIS, and export it anew.") from error
        elif role == "sites":
            self.layers[role] = stored_sites(self.session, str(given))

    def for_extension(self) -> Study:
        sites = self.layers["sites"]
        study = {key: value for key, value in self.study.items() if key not in OF_FILES + SETTINGS}
        study.setdefault("id", sites.id)
        if not study["id"]:
            raise Mistake("the sites have no id", "Name the column that tells them apart, with --id.")
        for role, layer in self.layers.items():
            study[role] = layer.table.as_string(self.session.connection)
        for key in MARKS:
            if isinstance(study.get(key), str) and not sites.column(study[key]):
                study[key] = [study[key]]
        return study
