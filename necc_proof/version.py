"""The release number, which every stored result carries. `RELEASES` lists the numbers that are taken."""

VERSION = "0.3.1"
