"""A repository and a reconciliation service. What a release stored is tied to their address, so the port is fixed."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

PORT = 28417
REPOSITORY, SERVICE = (f"http://127.0.0.1:{PORT}/{path}" for path in ("oai", "reconcile"))
SLIM = "http://www.loc.gov/MARC21/slim"
MANIFEST = {
    "versions": ["0.2"],
    "name": "Tide names",
    "identifierSpace": "https://example.org/ids/",
    "schemaSpace": "https://example.org/schema",
    "view": {"url": "https://example.org/ids/{{id}}"},
}


def listed(number, title):
    header = f"<identifier>oai:harbour:{number}</identifier><datestamp>2026-01-01T00:00:00Z</datestamp>"
    if title is None:
        return f'<record><header status="deleted">{header}</header></record>'
    return (
        f'<record><header>{header}</header><metadata><record xmlns="{SLIM}"><leader>00000nam a2200000 a 4500</leader>'
        f'<controlfield tag="001">{number}</controlfield><datafield tag="245" ind1="0" ind2="0">'
        f'<subfield code="a">{title}</subfield></datafield></record></metadata></record>'
    )


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        arguments = parse_qs(urlsplit(self.path).query)
        if "verb" not in arguments:
            return self.answer(json.dumps(MANIFEST))
        self.server.asked.append(arguments)
        [verb] = arguments["verb"]
        body = {
            "Identify": "<granularity>YYYY-MM-DDThh:mm:ssZ</granularity><deletedRecord>persistent</deletedRecord>",
            "ListMetadataFormats": "<metadataFormat><metadataPrefix>marc21</metadataPrefix>"
            f"<metadataNamespace>{SLIM}</metadataNamespace></metadataFormat>",
            "ListRecords": "".join(listed(*one) for one in self.server.titles.items()),
        }[verb]
        return self.answer(
            '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><responseDate>2026-02-01T00:00:00Z</responseDate>'
            f"<request/><{verb}>{body}</{verb}></OAI-PMH>"
        )

    def do_POST(self):
        queries = json.loads(parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())["queries"][0])
        self.server.asked += queries.values()
        found = lambda query: [{"id": "7", "name": "Joe Limpet", "score": 90}] * ("Limpet" in query)  # noqa: E731
        self.answer(json.dumps({name: {"result": found(one["query"])} for name, one in queries.items()}))

    def answer(self, text):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(text.encode())

    def log_message(self, *_):
        pass


@contextmanager
def running(titles):
    with HTTPServer(("127.0.0.1", PORT), Handler) as server:
        server.titles, server.asked = titles, []
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
