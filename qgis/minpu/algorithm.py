"""What the plugin's algorithms share: their parameters, and a session around their work."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Optional

from qgis.core import (
    QgsCoordinateReferenceSystem, QgsDataSourceUri, QgsFields, QgsProcessing, QgsProcessingAlgorithm,
    QgsProcessingContext, QgsProcessingException, QgsProcessingFeatureSourceDefinition, QgsProcessingFeedback,
    QgsProcessingMultiStepFeedback, QgsProcessingParameterDefinition, QgsProcessingParameterField,
    QgsProcessingParameterNumber, QgsProcessingParameterProviderConnection)
from qgis.PyQt.QtGui import QIcon

from .minpu_sites import Cancelled, Output, Session, open_session, saved_connection
from .server import NoServer, private_server
from .values import is_blank
from .vectors import Vector

ICON = str(Path(__file__).with_name("icon.png"))
TYPES = QgsProcessing.SourceType


class Algorithm(QgsProcessingAlgorithm):
    """Layers belong to the main thread, so `take_layers` takes all that `run_in` needs from them."""

    STEPS: tuple[str, ...] = ()

    def createInstance(self) -> "Algorithm":
        return type(self)()

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def add(self, parameter: QgsProcessingParameterDefinition, tip: str = "", advanced: bool = False) -> None:
        parameter.setHelp(tip)
        if advanced:
            parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        self.addParameter(parameter)

    def add_database(self) -> None:
        self.add(QgsProcessingParameterProviderConnection("DATABASE", "Database", "postgres", optional=True),
                 "Default: a private server on this computer, for the length of the run. Or a PostgreSQL "
                 "connection whose database has the extension minpu. Nothing is stored in it.", advanced=True)

    def add_number(self, name: str, label: str, tip: str = "", advanced: bool = False,
                   optional: bool = True) -> None:
        parameter = QgsProcessingParameterNumber(name, label, QgsProcessingParameterNumber.Type.Double,
                                                 optional=optional, minValue=0)
        parameter.setMetadata({"widget_wrapper": {"decimals": 3}})
        self.add(parameter, tip, advanced)

    def add_field(self, name: str, label: str, layer: str, tip: str = "", advanced: bool = False) -> None:
        """Of any type, as the numbers of a CSV file are text."""
        self.add(QgsProcessingParameterField(name, label, parentLayerParameterName=layer, optional=True),
                 tip, advanced)

    def is_given(self, name: str) -> bool:
        return not is_blank(self.parameters.get(name))

    def number(self, name: str) -> Optional[float]:
        return self.parameterAsDouble(self.parameters, name, self.context) if self.is_given(name) else None

    def string(self, name: str) -> Optional[str]:
        """QGIS 3.40 reads a NULL as "0"."""
        if not self.is_given(name):
            return None
        return self.parameterAsString(self.parameters, name, self.context) or None

    def vector(self, name: str) -> Vector:
        source = self.parameterAsSource(self.parameters, name, self.context)
        if source is None:
            raise QgsProcessingException(self.invalidSourceError(self.parameters, name))
        given, is_narrowed = self.parameters[name], False
        if isinstance(given, QgsProcessingFeatureSourceDefinition):
            is_narrowed = bool(given.selectedFeaturesOnly or given.featureLimit >= 0 or
                               getattr(given, "filterExpression", ""))
            given = given.source
        return Vector(source, self.parameterAsVectorLayer({name: given}, name, self.context), is_narrowed)

    def output(self, name: str, fields: QgsFields, kind: Any, crs: QgsCoordinateReferenceSystem) -> Output:
        return Output(self, self.parameters, name, self.context, fields, kind, crs)

    def prepareAlgorithm(self, parameters: dict[str, Any], context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> bool:
        self.parameters, self.context = parameters, context
        self.mistake = ""
        try:
            self.take_layers()
        except QgsProcessingException as error:
            self.mistake = str(error)  # raised here, its text would not reach a script that runs this
        return True

    def take_layers(self) -> None:
        raise NotImplementedError

    def run_in(self, session: Session) -> dict[str, Any]:
        raise NotImplementedError

    def begin_step(self, number: int) -> None:
        self.feedback.setCurrentStep(number)
        self.feedback.setProgressText(self.STEPS[number])

    @contextmanager
    def database(self) -> Iterator[QgsDataSourceUri]:
        if self.is_given("DATABASE"):
            yield saved_connection(self.parameterAsConnectionName(self.parameters, "DATABASE", self.context))
            return
        self.feedback.setProgressText("Starting a private server")
        with private_server() as address:
            uri = QgsDataSourceUri()
            uri.setConnection(address["host"], address["port"], address["dbname"], address["user"], "")
            yield uri

    def processAlgorithm(self, parameters: dict[str, Any], context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> dict[str, Any]:
        self.parameters, self.context = parameters, context
        self.feedback = QgsProcessingMultiStepFeedback(len(self.STEPS), feedback)
        if self.mistake:
            raise QgsProcessingException(self.mistake)
        try:
            with self.database() as uri, open_session(uri, self.feedback, "1.2") as session:
                return self.run_in(session)
        except NoServer as error:
            raise QgsProcessingException(str(error)) from error
        except Cancelled:
            return {}
