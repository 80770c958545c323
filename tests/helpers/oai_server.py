"""The OAI-PMH server of the package oaipmh on loopback, over a catalogue that a test can change."""

import threading
from contextlib import contextmanager
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import formats
from lxml import etree
from oaipmh import common, metadata, server

LONG_AGO = datetime(2020, 1, 1)


class Catalogue:
    def __init__(self):
        self.address = ""
        self.records = {}  # by identifier: the datestamp, the sets, and the record, or None once it is deleted
        self.requests = []
        self.interfere = lambda arguments: None  # may change a request, or give a status, headers and body instead
        self.alter = lambda body: body

    def put(self, identifier, record, sets=(), stamp=None):
        self.records[f"oai:test:{identifier}"] = (stamp or datetime.now(UTC).replace(tzinfo=None), list(sets), record)

    def lists(self):
        return [request for request in self.requests if request["verb"] == "ListRecords"]

    def identify(self):
        granularity = "YYYY-MM-DDThh:mm:ssZ"
        return common.Identify(
            "Test", self.address, "2.0", [], LONG_AGO, "persistent", granularity, ["identity"], False
        )

    def listMetadataFormats(self):
        return [("oai_dc", "urn:schema", "urn:dc"), ("slim", "urn:schema", "http://www.loc.gov/MARC21/slim")]

    def listSets(self):
        return [(spec, spec, None) for spec in sorted({spec for _, sets, _ in self.records.values() for spec in sets})]

    def listRecords(self, metadataPrefix, set=None, from_=None):
        return [
            (common.Header(None, identifier, stamp.replace(microsecond=0), sets, not record), record, None)
            for identifier, (stamp, sets, record) in self.records.items()
            if (not from_ or stamp >= from_) and (not set or set in sets)
        ]


@contextmanager
def running(catalogue):
    writers = metadata.MetadataRegistry()
    writers.registerWriter("slim", lambda parent, record: parent.append(etree.fromstring(formats.marcxml(record))))
    protocol = server.Server(catalogue, writers, resumption_batch_size=3)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            arguments = dict(parse_qsl(urlsplit(self.path).query))
            catalogue.requests.append(dict(arguments))
            arguments.pop("apikey", None)
            answer = catalogue.interfere(arguments)
            status, headers, body = answer or (200, {}, catalogue.alter(protocol.handleRequest(arguments)))
            self.send_response(status)
            for header in headers.items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as http:
        catalogue.address = f"http://127.0.0.1:{http.server_port}/oai"
        threading.Thread(target=http.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield catalogue
        finally:
            http.shutdown()
