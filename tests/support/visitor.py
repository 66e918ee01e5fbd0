"""A plain HTTP client with cookies, which can also play a proxy that has ended TLS."""

import json
from collections import namedtuple
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from urllib.parse import urlencode, urlsplit

FROM_PROXY = {"Host": "husk.example", "X-Forwarded-Proto": "https", "Origin": "https://husk.example"}


class Reply(namedtuple("Reply", "status headers body")):
    def json(self):
        return json.loads(self.body)


class Visitor:
    def __init__(self, url, headers=None):
        self.cookies = SimpleCookie()
        self._address = urlsplit(url).netloc
        self._headers = headers or {}

    def get(self, path):
        return self.request("GET", path)

    def submit(self, path, **fields):
        """Open the page for its CSRF token, then post the form."""
        self.get(path)
        form = urlencode({"csrfmiddlewaretoken": self.cookies["csrftoken"].value, **fields})
        return self.request("POST", path, form, {"Content-Type": "application/x-www-form-urlencoded"})

    def sign_in(self, email, password):
        self.submit("/accounts/login/", login=email, password=password)
        return self.get("/accounts/profile/").status == 200

    def request(self, method, path, body=None, headers=None):
        cookies = "; ".join(f"{name}={morsel.coded_value}" for name, morsel in self.cookies.items())
        headers = {"Cookie": cookies, **self._headers, **(headers or {})}
        connection = HTTPConnection(self._address, timeout=60)
        try:
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            for cookie in response.headers.get_all("Set-Cookie", []):
                self.cookies.load(cookie)
            return Reply(response.status, response.headers, response.read())
        finally:
            connection.close()
