import errno

from waitress.adjustments import Adjustments
from waitress.buffers import OverflowableBuffer

from solander.cli.waitress import Parser

MB = 1_000_000


def arrive(megabytes):
    parser = Parser(Adjustments())
    parser.received(b"POST / HTTP/1.1\r\nContent-Length: %d\r\n\r\n" % (megabytes * MB))
    for _ in range(megabytes):
        assert not parser.completed
        assert parser.received(bytes(MB)) == MB
    assert parser.completed
    kept = len(parser.body_rcv)
    parser.close()
    return kept, parser.error and parser.error.code


def test_a_request_over_the_limit_of_the_moment_arrives_but_is_not_kept(repo):
    repo.publish("settings", "site", {"uploads.max_megabytes": 2})
    assert [arrive(2), arrive(3)] == [(2 * MB, None), (0, None)]
    repo.publish("settings", "site", {"uploads.max_megabytes": 3})
    assert arrive(3) == (3 * MB, None)


def test_one_without_a_length_is_cut_off_at_the_limit(repo):
    repo.publish("settings", "site", {"uploads.max_megabytes": 1})
    parser = Parser(Adjustments())
    parser.received(b"POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n")
    parser.received(b"%x\r\n%s" % (2 * MB, bytes(2 * MB)))
    parser.close()
    assert parser.error.code == 413


def test_one_that_cannot_be_spooled_is_told_so(repo, monkeypatch):
    def full(_buffer, _data):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(OverflowableBuffer, "append", full)
    assert arrive(2) == (0, 507)
