import pytest

from support.desk import Desk


@pytest.fixture
def desk(stock, github, web, monkeypatch):
    return Desk(stock, github, web, monkeypatch)
