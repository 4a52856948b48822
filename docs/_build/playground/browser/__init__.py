"""Runs in the browser, as the package `playground`. It calls fairmms and lays out the result."""
