"""A small browser without JavaScript, for a real server."""

import json
import re
from html import unescape
from http.cookiejar import CookieJar
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener


class Visitor:
    """Keeps cookies and follows redirects. An error status raises HTTPError."""

    def __init__(self, site, token=""):
        self._site = site
        self._token = token
        self._cookies = CookieJar()
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self._cookies))

    def open(self, path, data=None, headers=None):
        return self._opener.open(Request(self._site + path, data, headers or {}))

    def get(self, path):
        with self.open(path) as response:
            return response.read().decode()

    def heading(self, path):
        markup = re.search(r"<h1.*?>(.*?)</h1>", self.get(path), re.DOTALL)[1]
        return " ".join(unescape(re.sub(r"<.*?>", "", markup, flags=re.DOTALL)).split())

    def json(self, route):
        headers = {"Authorization": f"Bearer {self._token}"} if self._token else {}
        with self.open(f"/api/v1/{route}", headers=headers) as response:
            return json.load(response)

    def post(self, path, **values):
        self.get("/en/accounts/login/")  # Any page with a form sets the CSRF cookie.
        token = next(cookie.value for cookie in self._cookies if cookie.name == "csrftoken")
        self.open(path, urlencode(values | {"csrfmiddlewaretoken": token}).encode()).close()
