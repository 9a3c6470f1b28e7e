"""Puts the algorithms in the Processing Toolbox."""

from __future__ import annotations

from pathlib import Path
from typing import Any, Optional

from qgis.core import QgsApplication, QgsProcessingAlgorithm, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithm import ICON
from .make_candidates import MakeCandidates
from .minpu_sites import MinpuSites
from .plan_sites import PlanSites

SCRIPT = "script:minpusites"


def has_script() -> bool:
    """An alias would hide it. QGIS may load its scripts after this plugin."""
    return (QgsApplication.processingRegistry().algorithmById(SCRIPT) is not None or
            Path(QgsApplication.qgisSettingsDirPath(), "processing/scripts/minpu_sites.py").exists())


class HiddenScript(MinpuSites):
    """Serves the models that name the script, where that is not installed."""

    def flags(self) -> Any:
        return (super().flags() | QgsProcessingAlgorithm.Flag.FlagHideFromToolbox |
                QgsProcessingAlgorithm.Flag.FlagHideFromModeler)


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "minpu"

    def name(self) -> str:
        return "minpu"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def loadAlgorithms(self) -> None:
        for algorithm in (PlanSites(), MakeCandidates(), HiddenScript()):
            self.addAlgorithm(algorithm)


class Plugin:
    provider: Optional[Provider] = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)
            if not has_script():
                QgsApplication.processingRegistry().addAlgorithmAlias(SCRIPT, "minpu:minpusites")

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("minpu")
            self.provider = None
