import warnings

import pytest

from graphfit.errors import InputError, InputNote


@pytest.fixture(autouse=True)
def _no_unexpected_notes():
    """A clean file must read without a word, so a test has to expect each note."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", InputNote)
        yield


@pytest.fixture
def refusal():
    """The message with which a reader refuses a file; it must name the file once."""

    def message(read, path, **options):
        with pytest.raises(InputError) as caught:
            read(path, **options)
        text = str(caught.value)
        assert text.startswith(f"{path}: ")
        assert text.count(f"{path}: ") == 1
        return text

    return message
