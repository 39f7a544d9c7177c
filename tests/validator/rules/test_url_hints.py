"""A `url` that cannot work gets the hint for its kind, and one that can is left alone."""

import pytest

DRIVE = "https://drive.google.com"


@pytest.mark.parametrize("path", ["/file/d/abc-1/view?usp=sharing", "/file/u/0/d/abc-1/view", "/open?id=abc-1"])
def test_a_page_on_google_drive_gets_its_download_link(stock, path):
    stock.add(url=DRIVE + path).validate("--offline").only("share-link", f"{DRIVE}/uc?export=download&id=abc-1")


@pytest.mark.parametrize("url", [f"{DRIVE}/uc?export=download&id=abc-1", "https://www.dropbox.com/s/abc/a.gmt?dl=1"])
def test_a_download_link_is_no_share_link(stock, url):
    assert stock.add(url=url).validate("--offline").rules("error") == []


@pytest.mark.parametrize(("url", "advises_a_link"), [("file:sets.gmt", False), ("ftp://example.org/sets.gmt", True)])
def test_another_link_is_advised_only_for_a_file_that_is_on_a_server(stock, url, advises_a_link):
    finding = stock.add(url=url).validate("--offline").only("invalid-url", "Copy the file")
    assert ("Use a direct" in finding["hint"]) == advises_a_link


def test_a_path_that_leaves_the_feedstock_and_comes_back_is_refused(stock):
    stock.write("sets.gmt", "A\ta\tTP53\n")
    stock.add(url=f"../{stock.root.name}/sets.gmt").validate().only("path-outside-feedstock")


def test_a_file_that_is_entered_twice_is_named_with_the_line_of_its_first_url(stock):
    finding = stock.add().add(url="sets.gmt").validate().only("duplicate-file", '"sets.gmt" is already used')
    assert (finding["line"], "on line 9" in finding["message"]) == (18, True)
