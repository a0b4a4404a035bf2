import pytest


@pytest.fixture(autouse=True)
def every_text_is_found(caplog):
    """A page survives an unknown key or a lacking argument, and logs it. A test must not."""
    yield
    records = caplog.get_records("call")
    assert [each.getMessage() for each in records if each.name.startswith("serials.messages")] == []
