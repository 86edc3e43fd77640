"""The editor of labels, and the preview of their draft."""

from solander.access.system import SYSTEM
from solander.content.configuration import save_draft
from solander.site.documents import Key
from tests.proof.changes import Change

AUDIENCES = {"zqdraftlabel": {"admin"}}


def build(_world):
    save_draft(SYSTEM, Key("labels", "eo"), {"Communities": "zqdraftlabel"}, None)


def questions(_world, url):
    if url == "/communities":
        return ["?labels-preview=eo"]
    return ["?language=eo&show=own"] if url == "/admin/labels" else []


def changes(_world):
    return {"/admin/labels": Change("/admin/labels", typed={"code": "sw"}, press="add")}
