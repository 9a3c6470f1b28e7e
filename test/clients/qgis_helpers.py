from qgis.core import QgsDataSourceUri, QgsProcessingFeedback, QgsProviderRegistry, QgsVectorLayer


def address(server, **changes):
    parts = {part: server.env[f"PG{part}"] for part in ("HOST", "PORT", "DATABASE", "USER", "PASSWORD")}
    uri = QgsDataSourceUri()
    uri.setConnection(*{**parts, **changes}.values())
    return uri


def save_connection(uri):
    provider = QgsProviderRegistry.instance().providerMetadata("postgres")
    provider.createConnection(uri.uri(False), {}).store("test")
    return "test"


def table_layer(server, table, key="id", condition="", schema="public"):
    uri = address(server)
    uri.setDataSource(schema, table, "geom", condition, key)
    layer = QgsVectorLayer(uri.uri(), table, "postgres")
    assert layer.isValid()
    return layer


class Watcher(QgsProcessingFeedback):
    def __init__(self, cancel_at=None):
        super().__init__()
        self.cancel_at, self.log, self.warnings = cancel_at, [], []

    def pushInfo(self, message):
        self.log.append(message)
        if self.cancel_at and self.cancel_at in message:
            self.cancel()

    def pushWarning(self, message):
        self.warnings.append(message)

    def count(self, text):
        return sum(text in line for line in self.log)


def wait_until_gone(server):
    server.wait_for("""SELECT count(*) = 0 FROM pg_stat_activity
                       WHERE application_name = 'QGIS minpu' AND datname = current_database()""", 30)
    assert server.psql("SELECT count(*) FROM pg_class WHERE relpersistence = 't'") == "0"
