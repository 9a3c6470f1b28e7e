"""Vector layers, read in place where the database holds just what QGIS shows, and copied otherwise."""

import itertools
import re
from collections.abc import Iterator
from typing import Any, Optional

from psycopg2 import sql
from qgis.core import (
    QgsDataSourceUri, QgsExpression, QgsFeature, QgsFeatureRequest, QgsFields, QgsProcessingException,
    QgsProcessingFeatureSource, QgsVectorLayer, QgsWkbTypes)

from .minpu_sites import Session
from .reach import Reach
from .tables import Table, filter_of, is_same_database, placed, relation_of, select, temporary_name
from .values import array_of, column_type, text_of

BATCH_ROWS = 5000
BATCH_BYTES = 1 << 23
# Their values read the same in QGIS and in the database.
KEY_TYPES = ("int2", "int4", "int8", "text", "varchar", "uuid")
# An asynchronous connection cannot COPY. The server takes in one batch while QGIS reads the next.
INSERT = sql.SQL("""INSERT INTO {table} SELECT {place}{aliases}
                    FROM unnest(string_to_array({shapes}, ','){arrays}) batch(wkb{aliases})""")
SHAPE = "ST_GeomFromWKB(decode(nullif(wkb, ''), 'hex'))"


class Vector:
    def __init__(self, source: QgsProcessingFeatureSource, layer: Optional[QgsVectorLayer],
                 is_narrowed: bool = False) -> None:
        self.source, self.is_narrowed = source, is_narrowed
        self.fields = source.fields()
        self.name = layer.name() if layer else source.sourceName()
        keys = layer.primaryKeyAttributes() if layer else []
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
            yield [feature[name] for name in names]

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
            conditions.append(sql.SQL(
                "({0} IS NULL OR ST_Dimension({0}::geometry) = {1} AND coalesce(ST_SRID({0}) = {2}, true))"
            ).format(geometry, sql.Literal(int(QgsWkbTypes.geometryType(self.source.wkbType()))),
                     sql.Literal(int(uri.srid()) if uri.srid() else None)))
        if self.is_narrowed and self.key:
            conditions.append(sql.SQL("{} = ANY ({}::{}[])").format(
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
                "SELECT format_type(atttypid, atttypmod) FROM pg_attribute "
                "WHERE attrelid = %s::regclass AND attname = %s",
                (session.text(relation), uri.geometryColumn())))

    def copy(self, session: Session, role: str, fields: list[str], label: Optional[str],
             reach: Optional[Reach]) -> Table:
        columns = {name: column_type(self.fields.field(name)) for name in fields}
        if label:
            is_whole = self.fields.indexOf(label) < 0 or "int" in self.fields.field(label).typeName().lower()
            columns[label] = "int8" if is_whole else "text"
        name, geometry = temporary_name(self.name, role), sql.Identifier(self.spare_name("geom"))
        place, crs = placed(session, SHAPE, self.source.sourceCrs())
        session.rows(sql.SQL("CREATE TABLE {} ({})").format(name, sql.SQL(", ").join(
            [geometry + sql.SQL(" geometry"),
             *(sql.Identifier(column) + sql.SQL(f" {kind}") for column, kind in columns.items())])))
        aliases = sql.SQL("".join(f", c{number}" for number in range(len(columns))))

        request = QgsFeatureRequest().setSubsetOfAttributes(list(columns), self.fields)
        box = reach.within(self.source.sourceCrs(), self.source.sourceExtent()) if reach else None
        if box:
            request.setFilterRect(box)
        count, expected = 0, max(self.source.featureCount(), 1)
        for shapes, values in self.batches(request, list(columns)):
            if label and columns[label] == "text":
                values[-1] = [text_of(value) for value in values[-1]]
            arrays = sql.Composed(sql.SQL(", {}::{}[]").format(sql.Literal(array_of(column)), sql.SQL(kind))
                                  for column, kind in zip(values, columns.values()))
            session.send(INSERT.format(table=name, place=place, aliases=aliases, arrays=arrays,
                                       shapes=sql.Literal(",".join(shapes))))
            count += len(shapes)
            session.feedback.setProgress(min(100 * count / expected, 100))
        session.wait()
        return Table(name, session.text(name), crs, geometry, count)

    def batches(self, request: QgsFeatureRequest,
                names: list[str]) -> Iterator[tuple[list[str], list[list[Any]]]]:
        """Geometries as hexadecimal WKB, and a list for each name. One that no field has gets the ids."""
        features = iter(self.features(request))
        numbers = [self.fields.indexOf(name) for name in names]
        size = 16
        while batch := list(itertools.islice(features, size)):
            shapes = [feature.geometry().asWkb().data().hex() for feature in batch]
            yield shapes, [[feature.attribute(number) for feature in batch] if number >= 0 else
                           [feature.id() for feature in batch] for number in numbers]
            size = max(min(4 * size, BATCH_ROWS, size * BATCH_BYTES // (sum(map(len, shapes)) + 1)), 1)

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
