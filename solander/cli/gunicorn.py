"""Runs the application in several processes."""

import socket

from flask import Flask
from gunicorn.app.base import BaseApplication

from solander.access.limits import turns
from solander.content import background
from solander.store.database import disconnect


class Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, app: Flask, listener: socket.socket, workers: int) -> None:
        self.app = app
        turns.processes = workers
        self.options = {
            "bind": f"fd://{listener.detach()}",
            "workers": workers,
            "threads": turns.THREADS,  # a download, or a wait for a turn, holds one
            "loglevel": "warning",
            "forwarded_allow_ips": "",  # the setting proxy.trusted decides
            "control_socket_disable": True,
            "post_fork": lambda _server, _worker: background.start(),
        }
        super().__init__()

    def load_config(self) -> None:
        for name in self.options.keys() & self.cfg.settings.keys():
            self.cfg.set(name, self.options[name])

    def load(self) -> Flask:
        return self.app

    def run(self) -> None:
        disconnect()  # a connection must not cross a fork
        super().run()
