import pytest

from runscan import RunscanError, read_series
from runscan._reading import Input


def _input(content):
    return Input("data", content.encode() if isinstance(content, str) else content)


@pytest.fixture(scope="session")
def read_all():
    """Every series of a file whose content is given as text or bytes."""
    return lambda content, **options: read_series(_input(content), **options)


@pytest.fixture(scope="session")
def read(read_all):
    """The only series of such a file."""

    def only(content, **options):
        (series,) = read_all(content, **options)
        return series

    return only


@pytest.fixture(scope="session")
def refusal(read_all):
    """The message with which such a file is refused."""

    def message(content, error=RunscanError, **options):
        with pytest.raises(error) as caught:
            read_all(content, **options)
        return str(caught.value)

    return message


@pytest.fixture(scope="session")
def keywords():
    """The keywords of read_series for the words of a command line."""

    def parse(words):
        options, words = {}, iter(words)
        for flag in words:
            name = flag[2:].replace("-", "_")
            if name in ("reverse", "transpose"):
                options[name] = True
            elif name in ("by", "column", "missing", "below"):
                options.setdefault(name, []).append(next(words))
            else:
                options[name] = next(words)
        return options

    return parse
