"""The cells of a raster layer, just as they are stored."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

import numpy
from osgeo import gdal
from qgis.core import Qgis, QgsProcessingException, QgsProviderRegistry, QgsRasterLayer, QgsRectangle

BAND = 1


class Grid:
    """Cell (x, y) starts at `left + x * width`, `top + y * height`; either size may be negative."""

    def __init__(self, layer: QgsRasterLayer) -> None:
        self.name, self.columns, self.rows = layer.name(), layer.width(), layer.height()
        extent = layer.extent()
        self.left, self.top = extent.xMinimum(), extent.yMaximum()
        self.width, self.height = extent.width() / max(self.columns, 1), -extent.height() / max(self.rows, 1)
        self.is_upright = self.columns > 0
        self.provider = layer.dataProvider().clone()
        self.provider.enableProviderResampling(False)

    def box(self, columns: range, rows: range) -> QgsRectangle:
        return QgsRectangle(self.left + columns.start * self.width, self.top + rows.start * self.height,
                            self.left + columns.stop * self.width, self.top + rows.stop * self.height)

    def read(self, columns: range, rows: range) -> Any:
        """Row by row, with NaN for no data."""
        block = self.provider.block(BAND, self.box(columns, rows), len(columns), len(rows))
        if not block.isValid() or not block.convert(Qgis.DataType.Float64):
            raise self.unreadable()
        weights = numpy.frombuffer(block.data().data(), numpy.float64).copy()
        if block.hasNoData():
            voids = [cell for cell in numpy.flatnonzero(weights).tolist() if block.isNoData(cell)]
            weights[voids] = numpy.nan
        return weights

    def unreadable(self) -> QgsProcessingException:
        return QgsProcessingException(f'Could not read numbers from band {BAND} of "{self.name}".')


class FileGrid(Grid):
    """QGIS resamples a file that is not north-up, and ignores its mask, so GDAL reads it."""

    def __init__(self, layer: QgsRasterLayer) -> None:
        super().__init__(layer)
        parts = QgsProviderRegistry.instance().decodeUri("gdal", layer.source())
        with self.reading():
            self.dataset = gdal.OpenEx(parts["path"] if parts.get("openOptions") else layer.source(),
                                       gdal.OF_RASTER, open_options=parts.get("openOptions") or [])
            frame = self.dataset.GetGeoTransform(can_return_null=True)
        self.columns, self.rows = self.dataset.RasterXSize, self.dataset.RasterYSize
        self.is_upright = bool(frame and not frame[2] and not frame[4])
        if frame:
            self.left, self.width, _, self.top, _, self.height = frame

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Without a choice of how it reports errors, GDAL 3.7 and later warn; earlier ones return None."""
        try:
            with getattr(gdal, "ExceptionMgr", nullcontext)():
                yield
        except (RuntimeError, AttributeError, TypeError) as error:
            raise self.unreadable() from error

    def read(self, columns: range, rows: range) -> Any:
        window = (columns.start, rows.start, len(columns), len(rows))
        with self.reading():
            band = self.dataset.GetRasterBand(BAND)
            stored = numpy.frombuffer(band.ReadRaster(*window, buf_type=gdal.GDT_Float64), numpy.float64)
            is_void = numpy.frombuffer(band.GetMaskBand().ReadRaster(*window, buf_type=gdal.GDT_Byte),
                                       numpy.uint8) == 0
        as_stored: Any = numpy.float32 if band.DataType == gdal.GDT_Float32 else float
        if band.GetMaskFlags() & gdal.GMF_NODATA and not self.provider.useSourceNoDataValue(BAND):
            is_void[:] = False
        elif band.GetNoDataValue() is not None and self.provider.useSourceNoDataValue(BAND):
            is_void |= stored == as_stored(band.GetNoDataValue())
        for void in self.provider.userNoDataValues(BAND):
            is_void |= ~((stored < as_stored(void.min())) | (stored > as_stored(void.max())))
        return numpy.where(is_void, numpy.nan, stored * (band.GetScale() or 1) + (band.GetOffset() or 0))


def grid_of(layer: QgsRasterLayer) -> Grid:
    return FileGrid(layer) if layer.providerType() == "gdal" else Grid(layer)
