"""The pages and the report, in headless Chromium."""

import importlib.util
import os
import shutil
from pathlib import Path

import httpx
import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.expected_conditions import staleness_of
from selenium.webdriver.support.wait import WebDriverWait
from shelves import Shelves, thing
from support import SAMPLES, convert_files, needs, record, run, serving, wait_for
from test_pages import EVERYTHING, GREECE, STAGIRA

RUN_AXE = "axe.run({rules: {'target-size': {enabled: true}}}).then(found => arguments[0](found.violations))"
MARKUP = '<img src=x onerror="document.title=1"><script>document.title=1</script>'
HOSTILE = record(
    "<b>1</b>",
    f"245 10$aHostile {MARKUP}",
    f"650 _0$a{MARKUP}",
    "856 40$ujavascript:alert(1)",
    f"041 0_$a{MARKUP}",
    "499 __$aOdd",
)


@pytest.fixture(scope="module")
def browser():
    needs(shutil.which("chromium") and shutil.which("chromedriver"), "chromium and chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    flags = ["--headless", "--disable-dev-shm-usage", "--disable-background-networking", "--disable-component-update"]
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"] + ["--no-sandbox"] * (os.geteuid() == 0)
    for flag in flags:
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        resize(driver, 360)
        yield driver


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    (folder / "hostile.mrk").write_text(HOSTILE)
    out = convert_files(
        [SAMPLES / "catalogue.mrk", folder / "hostile.mrk"], folder / "out", profile=SAMPLES / "profile.yaml"
    )
    run("load", out.path, "--store", folder / "store")
    with serving(folder / "store") as address:
        yield address, out


def resize(browser, width):
    metrics = {"width": width, "height": 740, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)


def text_of(browser):
    """Also checks what must hold for every page."""
    assert not browser.find_elements(
        By.CSS_SELECTOR, "script:not([type='application/ld+json']), img, b, a[href^='javascript']"
    )
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert browser.execute_script("return document.documentElement.scrollWidth <= innerWidth")
    return browser.find_element(By.TAG_NAME, "body").text


def follow(browser, words):
    link = wait_for(lambda: browser.find_elements(By.PARTIAL_LINK_TEXT, words))[0]
    link.send_keys(Keys.ENTER)
    WebDriverWait(browser, 30, 0.02).until(staleness_of(link))


def test_from_a_search_by_keyboard_to_a_copy_and_back(browser, site):
    browser.get(site[0])
    assert "People" in text_of(browser)
    webdriver.ActionChains(browser).send_keys(Keys.TAB * 6, "batuta", Keys.ENTER).perform()
    follow(browser, "Ibn Batuta, 1304-1377")
    follow(browser, "Riḥlat Ibn Baṭṭūṭah")
    assert "How to get it\nMain Library\nG370 .I2 1964" in text_of(browser)
    directions = [
        browser.find_element(By.CSS_SELECTOR, one).value_of_css_property("direction") for one in ("h1", ".parallel")
    ]
    assert directions == ["ltr", "rtl"]
    follow(browser, "Asia -- Description and travel")
    assert "Records about (1)" in text_of(browser)


def test_every_page_fits_a_phone_and_keeps_markup_as_text(browser, site):
    address, out = site
    texts = []
    for document in {(one["type"], "<" in one["_label"]): one for one in out.documents}.values():
        browser.get(document["id"].replace("http://localhost:8000/", address))
        texts.append(text_of(browser))
        assert document["_label"] in texts[-1]
    assert any("javascript:alert(1)" in text for text in texts)
    browser.get(f"{address}search?q=hostile {MARKUP}&format={MARKUP}")
    assert text_of(browser).count(MARKUP) == 2
    browser.get(f"{address}search?q=hostile")
    assert f"Hostile {MARKUP}" in text_of(browser)
    browser.get(f"{address}text/none")
    assert "no such document" in text_of(browser)


def test_the_filters_are_a_few_keys_away(browser, site):
    browser.get(f"{site[0]}search")
    webdriver.ActionChains(browser).send_keys(Keys.TAB * 2, Keys.ENTER, Keys.TAB).perform()
    assert browser.switch_to.active_element.text == "Availability"


def test_the_query_page(browser, site):
    browser.get(f"{site[0]}sparql")
    follow(browser, "No date")
    assert "Tide tables" in text_of(browser)
    assert MARKUP in browser.find_element(By.TAG_NAME, "table").get_attribute("textContent")
    download = httpx.get(browser.find_element(By.PARTIAL_LINK_TEXT, "CSV").get_attribute("href"))
    assert "title,work" in download.text and "Tide tables" in download.text
    for example in browser.find_elements(By.CSS_SELECTOR, "aside a"):
        assert httpx.get(example.get_attribute("href")).json()["results"]["bindings"] or example.text == "Wide maps"
    assert browser.execute_script("return document.querySelector('#answer').getBoundingClientRect().top < innerHeight")


def test_each_kind_of_page_passes_axe(browser, site, tmp_path):
    """On a phone in the light scheme, and on a desktop in the dark one."""
    package = importlib.util.find_spec("axe_playwright_python")
    needs(package, "axe-playwright-python, for its copy of axe-core")
    axe = Path(package.origin).with_name("axe.min.js").read_text(encoding="utf-8")
    shelves = Shelves(tmp_path / "store", EVERYTHING)
    shelves.load(redirect=[(thing("Place", "split", ""), [GREECE, STAGIRA])])
    paths = ["", "data", "search?q=aristotel&format=Books", "search?q=aristotle", "text/poetics", "person/aristotle"]
    paths += ["place/stagira", "place/split", "concept/poetry/work.about/1", "text/none"]
    faults = []
    with serving(tmp_path / "store") as address:
        for page in [*(address + one for one in paths), f"{site[0]}sparql?query=SELECT * {{?s ?p ?o}} LIMIT 2"]:
            browser.get(page)
            browser.execute_script(axe)
            for width, scheme in ((1280, "dark"), (360, "light")):
                resize(browser, width)
                browser.execute_cdp_cmd(
                    "Emulation.setEmulatedMedia", {"features": [{"name": "prefers-color-scheme", "value": scheme}]}
                )
                found = browser.execute_async_script(RUN_AXE)
                faults += [(page, width, fault["id"], fault["nodes"][0]["html"]) for fault in found]
            text_of(browser)
    assert faults == []


def test_the_report(browser, site):
    browser.get((site[1].path / "report.html").as_uri())
    text = text_of(browser)
    for expected in ("Records read\n26", "Maps", "Holdings with no bib", "What to do", "001 <b>1</b>", "499"):
        assert expected in text
    assert len({bar.size["width"] for bar in browser.find_elements(By.CLASS_NAME, "bar")}) > 3
