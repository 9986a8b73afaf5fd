"""Readers' accounts, librarians' roles and API tokens. Signing up and signing in are allauth's."""
