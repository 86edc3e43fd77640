"""Small recordings, made from nothing."""

import io
import struct
import wave

from PIL import Image

CAPTIONS = b"WEBVTT\n\n00:00.000 --> 00:10.000\nLow tide\n\n00:10.000 --> 00:30.000\nHigh tide\n"


def wav(seconds=30):
    with wave.open(target := io.BytesIO(), "wb") as sound:
        sound.setparams((1, 1, 8000, 0, "NONE", ""))
        sound.writeframes(bytes([120] * 10 + [136] * 10) * 400 * seconds)
    return target.getvalue()


def _element(key, *parts):
    body = b"".join(part.to_bytes(4) if isinstance(part, int) else part for part in parts)
    return bytes.fromhex(key) + (1 << 56 | len(body)).to_bytes(8) + body


def _frame(second):
    """A lossy WebP picture is one VP8 key frame."""
    Image.new("RGB", (320, 180), (20, 90, second * 8)).save(picture := io.BytesIO(), "WEBP")
    return picture.getvalue()[20:]


def webm(seconds=30):
    """One picture a second, with the cues that seeking needs."""
    e = _element
    info = e("1549A966", e("2AD7B1", 1_000_000), e("4489", struct.pack(">d", seconds * 1000)))
    size = e("E0", e("B0", 320), e("BA", 180))
    tracks = e("1654AE6B", e("AE", e("D7", 1), e("73C5", 1), e("83", 1), e("86", b"V_VP8"), size))
    clusters = [
        e("1F43B675", e("E7", second * 1000), e("A3", b"\x81\0\0\x80", _frame(second)))
        for second in range(seconds)
    ]

    def cues(first):
        places = (first + sum(map(len, clusters[:second])) for second in range(seconds))
        points = (
            e("BB", e("B3", second * 1000), e("B7", e("F7", 1), e("F1", place)))
            for second, place in enumerate(places)
        )
        return e("1C53BB6B", *points)

    head = info + tracks + cues(len(info + tracks + cues(0)))
    return e("1A45DFA3", e("4282", b"webm"), e("4287", 2), e("4285", 2)) + e(
        "18538067", head, *clusters
    )
