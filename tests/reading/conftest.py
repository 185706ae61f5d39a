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
