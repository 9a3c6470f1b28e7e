"""Vector layers, read in place where the database holds just what QGIS shows, and copied otherwise."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from typing import Any, Optional

from psycopg2 import sql
from qgis.core import (
    QgsDataSourceUri, QgsExpression, QgsFeature, QgsFeatureRequest, QgsFields, QgsGeometry,
    QgsProcessingException, QgsProcessingFeatureSource, QgsVectorLayer, QgsWkbTypes)

from .minpu_sites import Session
from .reach import Reach
from .tables import (
    Placing, Table, filter_of, insert_arrays, is_same_database, relation_of, select, temporary_name)
from .values import array_of, as_stored, column_type, text_of

BATCH_ROWS = 5000
BATCH_BYTES = 1 << 23
# Their values read the same in QGIS and in the database.
KEY_TYPES = ("int2", "int4", "int8", "text", "varchar", "uuid")


class Vector:
    def __init__(self, source: QgsProcessingFeatureSource, layer: Optional[QgsVectorLayer],
                 is_narrowed: bool = False) -> None:
        self.source, self.is_narrowed = source, is_narrowed
        self.fields = source.fields()
        self.n_placeless = 0  # of the features copied
        self.name = layer.name() if layer else source.sourceName()
        keys = layer.primaryKeyAttributes() if layer else []
        self.selected = list(layer.selectedFeatureIds()) if layer else []
        self.key = self.fields[keys[0]].name() if len(keys) == 1 else None
        is_as_stored = (layer and layer.providerType() == "postgres" and not layer.isModified() and
                        layer.crs() == layer.dataProvider().crs())
        self.uri = QgsDataSourceUri(layer.dataProvider().dataSourceUri()) if layer and is_as_stored else None

    def field(self, name: Optional[str], default: str = "") -> Optional[str]:
        """The field's own spelling, or else that of the default, if there is such a field."""
        number = self.fields.lookupField(name or default)
        if number < 0 and name:
            raise QgsProcessingException(f'The layer "{self.name}" has no field "{name}".')
        return self.fields[number].name() if number >= 0 else None

    def spare_name(self, name: str) -> str:
        return name if self.fields.lookupField(name) < 0 else self.spare_name(name + "_")

    def features(self, request: QgsFeatureRequest) -> Iterator[QgsFeature]:
        """minpu mends invalid polygons itself."""
        unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        return self.source.getFeatures(request, unchecked)

    def records(self, names: list[str]) -> Iterator[list[Any]]:
        request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry)
        for feature in self.features(request.setSubsetOfAttributes(names, self.fields)):
            yield [as_stored(feature[name]) for name in names]

    def is_stored(self, name: Optional[str], as_key: bool = False) -> bool:
        number = self.fields.indexOf(name or "")
        return (number >= 0 and self.fields.fieldOrigin(number) == QgsFields.FieldOrigin.OriginProvider and
                (not as_key or self.fields[number].typeName() in KEY_TYPES))

    def table(self, session: Session, role: str, names: list[Optional[str]], label: Optional[str] = None,
              reach: Optional[Reach] = None) -> Table:
        """With the named fields, and with a label for each feature: a field, or else the feature's id."""
        fields = list(dict.fromkeys(name for name in names if name and name != label))
        if (self.uri and is_same_database(self.uri, session.uri) and all(map(self.is_stored, fields)) and
                (not label or self.is_stored(label, True)) and
                (not self.is_narrowed or self.is_stored(self.key, True))):
            session.feedback.pushInfo(f'Reading "{self.name}" in place.')
            return self.in_place(session, self.uri, fields + [label] if label else fields)
        self.uri = None
        table = self.copy(session, role, fields, label, reach)
        session.feedback.pushInfo(f'Copied {table.n_copied} features of "{self.name}".')
        return table

    def in_place(self, session: Session, uri: QgsDataSourceUri, fields: list[str]) -> Table:
        geometry = sql.Identifier(uri.geometryColumn())
        conditions = filter_of(uri)
        if not self.has_one_kind(session, uri):
            conditions.append(session.compose(
                """({0} IS NULL OR {gis}.ST_Dimension({0}::{gis}.geometry) OPERATOR(pg_catalog.=) {1} AND
                    coalesce({gis}.ST_SRID({0}::{gis}.geometry) OPERATOR(pg_catalog.=) {2}, true))""",
                geometry, sql.Literal(int(QgsWkbTypes.geometryType(self.source.wkbType()))),
                sql.Literal(int(uri.srid()) if uri.srid() else None)))
        if self.is_narrowed and self.key:
            conditions.append(sql.SQL("{} OPERATOR(pg_catalog.=) ANY ({}::pg_catalog.{}[])").format(
                sql.Identifier(self.key), sql.Literal(array_of([key for [key] in self.records([self.key])])),
                sql.SQL(self.fields.field(self.key).typeName())))
        return Table.of_query(session, select([uri.geometryColumn(), *fields], relation_of(uri), conditions),
                              self.source.sourceCrs(), geometry)

    @staticmethod
    def has_one_kind(session: Session, uri: QgsDataSourceUri) -> bool:
        """QGIS shows a column of several kinds or SRIDs as a layer for each."""
        relation = relation_of(uri)
        return isinstance(relation, sql.Identifier) and any(
            re.search(r"\((?!Geometry)\w+,\d+\)", kind) for [kind] in session.rows(
                """SELECT pg_catalog.format_type(atttypid, atttypmod) FROM pg_catalog.pg_attribute
                   WHERE attrelid OPERATOR(pg_catalog.=) %s::pg_catalog.regclass
                     AND attname OPERATOR(pg_catalog.=) %s""",
                (session.text(relation), uri.geometryColumn())))

    def copy(self, session: Session, role: str, fields: list[str], label: Optional[str],
             reach: Optional[Reach]) -> Table:
        columns = {name: column_type(self.fields.field(name)) for name in fields}
        if label:
            is_whole = self.fields.indexOf(label) < 0 or "int" in self.fields.field(label).typeName().lower()
            columns[label] = "int8" if is_whole else "text"
        name, geometry = temporary_name(self.name, role), sql.Identifier(self.spare_name("geom"))
        placing = Placing.of(session, self.source.sourceCrs())
        session.rows(sql.SQL("CREATE TABLE {} ({})").format(name, sql.SQL(", ").join(
            [session.compose("{} {gis}.geometry", geometry),
             *(sql.Identifier(column) + sql.SQL(f" pg_catalog.{kind}")
               for column, kind in columns.items())])))
        count, expected = 0, max(self.source.featureCount(), 1)
        for shapes, values in self.batches(self.within(reach, list(columns)), list(columns), placing):
            if label:  # these are sites, whose values must add up to the digit
                values[:-1] = [list(map(as_stored, column)) for column in values[:-1]]
            if label and columns[label] == "text":
                values[-1] = [text_of(value) for value in values[-1]]
            insert_arrays(session, name, list(zip(values, columns.values())), (shapes, placing))
            count += sum(map(bool, shapes))
            self.n_placeless += shapes.count("")
            session.feedback.setProgress(min(100 * count / expected, 100))
        session.wait()
        return Table(name, session.text(name), placing.crs, geometry, count)

    def box_of(self, reach: Optional[Reach]) -> Any:
        return reach.within(self.source.sourceCrs(), self.source.sourceExtent()) if reach else None

    def within(self, reach: Optional[Reach], names: list[str]) -> Iterator[QgsFeature]:
        """Those without a geometry come too, so that the user is told of them."""
        def request() -> QgsFeatureRequest:
            return QgsFeatureRequest().setSubsetOfAttributes(names, self.fields)

        box = self.box_of(reach)
        if not box:
            return iter(self.features(request()))
        return itertools.chain(
            (feature for feature in self.features(request().setFilterRect(box)) if feature.hasGeometry()),
            self.features(request().setFilterExpression("$geometry IS NULL")))

    def mark_extent(self, session: Session, copy: Table, weight: Optional[str], groups: list[str],
                    reach: Reach) -> Optional[str]:
        """Adds points that weigh 0 where a partial copy ends, or minpu would take that for the data's edge.

        Returns the column that holds the weights.
        """
        box = self.box_of(reach)
        is_of_points = (QgsWkbTypes.geometryType(self.source.wkbType()) ==
                        QgsWkbTypes.GeometryType.PointGeometry)
        if not (box and copy.n_copied and is_of_points):
            return weight
        if not weight:
            weight = self.spare_name("weight")
            session.rows(sql.SQL("ALTER TABLE {} ADD {} integer DEFAULT 1").format(
                copy.relation, sql.Identifier(weight)))
        box, placing = box.intersect(self.source.sourceExtent()), Placing.of(session, self.source.sourceCrs())
        corners = [placing.hex_of(QgsGeometry.fromWkt(f"POINT({x!r} {y!r})"))
                   for x in (box.xMinimum(), box.xMaximum()) for y in (box.yMinimum(), box.yMaximum())]
        insert_arrays(session, copy.relation, [([0] * len(corners), "int4")] * len({weight, *groups}),
                      (corners, placing))
        return weight

    def batches(self, features: Iterator[QgsFeature], names: list[str],
                placing: Placing) -> Iterator[tuple[list[str], list[list[Any]]]]:
        """Geometries as hexadecimal WKB, and a list for each name. One that no field has gets the ids."""
        numbers = [self.fields.indexOf(name) for name in names]
        size = 16
        while batch := list(itertools.islice(features, size)):
            shapes = [placing.hex_of(feature.geometry()) for feature in batch]
            yield shapes, [[feature.attribute(number) for feature in batch] if number >= 0 else
                           [feature.id() for feature in batch] for number in numbers]
            size = max(min(4 * size, BATCH_ROWS, size * BATCH_BYTES // (sum(map(len, shapes)) + 1)), 1)

    def selected_labels(self, label: str) -> list[Optional[str]]:
        return [text_of(feature[label] if self.fields.indexOf(label) >= 0 else feature.id())
                for feature in self.features(QgsFeatureRequest().setFilterFids(self.selected))]

    def labelled(self, label: str, keys: list[str]) -> dict[str, QgsFeature]:
        """The features with these labels."""
        request = QgsFeatureRequest()
        is_field = self.fields.indexOf(label) >= 0
        if not is_field:
            request.setFilterFids([int(key) for key in keys])
        elif self.uri and keys and not self.is_narrowed:
            request.setFilterExpression(f"{QgsExpression.quotedColumnRef(label)} IN "
                                        f"({', '.join(map(QgsExpression.quotedString, keys))})")
        wanted = set(keys)
        return {key: feature for feature in self.features(request)
                if (key := str(text_of(feature[label] if is_field else feature.id()))) in wanted}
