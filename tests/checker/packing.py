"""Long texts packed by hand, as the format describes them."""

import base64
import gzip
import hashlib


def piece(data):
    return base64.b64encode(gzip.compress(data, 1, mtime=0)).decode()


def packed(text, size=100, steps=0):
    data = text.encode()
    pieces = [piece(data[start : start + size]) for start in range(0, len(data), size)]
    return {
        "characters": len(data),
        "sha256": hashlib.sha256(data).hexdigest(),
        "steps": steps,
        "gzip": pieces,
    }
