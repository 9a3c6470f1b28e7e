"""The box outside which a layer's features cannot matter. In any doubt there is none."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Optional

from qgis.core import (
    QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCoordinateTransformContext, QgsCsException,
    QgsRectangle)

from .tables import WGS84

SHORTEST_DEGREE = 110_000
# minpu measures flat in a projection that is up to 3% off, and QGIS may shift datums otherwise than PostGIS.
STRETCH = 1.05
DATUM_METRES = 500
# A projection may fold a wider box over itself.
WIDEST_DEGREES = 60
POLAR_DEGREES = 85


@dataclass
class Reach:
    box: Optional[QgsRectangle]
    crs: QgsCoordinateReferenceSystem
    metres: float
    transforms: QgsCoordinateTransformContext

    def within(self, crs: QgsCoordinateReferenceSystem, extent: QgsRectangle) -> Optional[QgsRectangle]:
        """For a layer with this system and extent."""
        if self.box is None or self.crs.isValid() != crs.isValid():
            return None
        try:
            box = (self.in_system(self.box, crs, extent) if crs.isValid() else
                   self.box.buffered(STRETCH * self.metres))
        except QgsCsException:
            return None
        return None if box is None or not box.isFinite() or box.contains(extent) else box

    def in_system(self, box: QgsRectangle, crs: QgsCoordinateReferenceSystem,
                  extent: QgsRectangle) -> Optional[QgsRectangle]:
        degrees = QgsCoordinateReferenceSystem(f"EPSG:{WGS84}")
        # QGIS loses the sides of a box that has no area.
        box = box.buffered(max(box.width(), box.height(), 1e-3) / 1000)
        box = QgsCoordinateTransform(self.crs, degrees, self.transforms).transformBoundingBox(box)
        bulge = max(box.width(), box.height()) / 100  # of edges between the places that QGIS transforms
        north = (STRETCH * self.metres + DATUM_METRES) / SHORTEST_DEGREE + bulge
        latitude = max(-box.yMinimum(), box.yMaximum()) + north
        if not latitude < POLAR_DEGREES:
            return None
        east = north / math.cos(math.radians(latitude))
        box = QgsRectangle(box.xMinimum() - east, box.yMinimum() - north,
                           box.xMaximum() + east, box.yMaximum() + north)
        wraps = box.xMinimum() < -180 or box.xMaximum() > 180
        if wraps or max(box.width(), box.height()) > WIDEST_DEGREES:
            is_in_degrees = crs == degrees
            return QgsRectangle(-540, box.yMinimum(), 540, box.yMaximum()) if is_in_degrees else None
        box = QgsCoordinateTransform(degrees, crs, self.transforms).transformBoundingBox(box)
        if crs.isGeographic() and max(-extent.xMinimum(), extent.xMaximum()) > 181:
            return QgsRectangle(-540, box.yMinimum(), 540, box.yMaximum())
        return box
