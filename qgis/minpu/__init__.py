"""The entry point that QGIS calls."""


def classFactory(iface: object) -> object:
    from .provider import Plugin
    return Plugin()
