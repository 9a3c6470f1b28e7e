"""From a file's coordinate system to the SRID by which PostGIS knows it."""

from __future__ import annotations

from typing import Any, Callable, Tuple

import psycopg2
from osgeo import osr

from .layer import Source
from .mistake import Mistake
from .session import Session

Extent = Tuple[float, float, float, float]  # west, east, south, north
FIRST_OWN_SRID = 990_000


def system_named(name: str) -> Any:
    system = osr.SpatialReference()
    system.SetFromUserInput(f"EPSG:{name}" if name.isdecimal() else name)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def system_of(source: Source, stated: Any, extent: Callable[[], Extent]) -> Any:
    """The one that the user gave, or the file states; or else degrees, if the extent allows."""
    if source.crs:
        try:
            return system_named(source.crs)
        except RuntimeError as error:
            raise Mistake(f'"{source.crs}" is no coordinate system that GDAL knows',
                          f"Give its code, as in --{source.role}-crs EPSG:25833.") from error
    if stated is not None and not stated.IsLocal() and not stated.GetName().startswith("Undefined"):
        return stated
    west, east, south, north = extent()
    if not (-181 <= west and east <= 361 and -91 <= south and north <= 91):
        raise Mistake(f"{source.path.name} does not say what its coordinates mean, and they are not degrees",
                      f"Name its coordinate system, as in --{source.role}-crs EPSG:25833.")
    source.remark(f"{source.path.name} does not say what its coordinates mean. They were read as longitude "
                  "and latitude in WGS 84.")
    return system_named("4326")


def srid_of(session: Session, source: Source, system: Any) -> int:
    matches = [system] if system.GetAuthorityCode(None) else [
        match for match, confidence in system.FindMatches() if confidence >= 70]
    for match in matches:
        code = f"{match.GetAuthorityName(None)}:{match.GetAuthorityCode(None)}"
        code = code.replace("OGC:CRS84", "EPSG:4326")
        for (srid,) in session.rows("""SELECT srid FROM {postgis}.spatial_ref_sys
                                       WHERE concat(auth_name, ':', auth_srid) = {}
                                       ORDER BY srid <> auth_srid""", code):
            return int(srid)
    try:
        return int(session.rows(
            """INSERT INTO {postgis}.spatial_ref_sys (srid, srtext, proj4text)
               SELECT greatest(max(srid) + 1, {}), {}, {} FROM {postgis}.spatial_ref_sys RETURNING srid""",
            FIRST_OWN_SRID, system.ExportToWkt(), system.ExportToProj4())[0][0])
    except psycopg2.errors.InsufficientPrivilege as error:
        raise Mistake(f"the database does not know the coordinate system of {source.path.name}",
                      "Leave out --database, or reproject the file to a system with an EPSG code.") from error
