"""The pages and the report, in headless Chromium."""

import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from support import SAMPLES, convert_files, needs, record, run, serving, wait_for

MARKUP = '<img src=x onerror="document.title=1"><script>document.title=1</script>'
HOSTILE = record(
    "<b>1</b>", f"245 10$aHostile {MARKUP}", f"650 _0$a{MARKUP}", "856 40$ujavascript:alert(1)", f"041 0_$a{MARKUP}"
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
        phone = {"width": 360, "height": 740, "deviceScaleFactor": 1, "mobile": False}
        driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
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


def text_of(browser):
    """Also checks what must hold for every page."""
    assert not browser.find_elements(By.CSS_SELECTOR, "script, img, b, a[href^='javascript']")
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert browser.execute_script("return document.documentElement.scrollWidth <= innerWidth")
    return browser.find_element(By.TAG_NAME, "body").text


def test_from_a_search_by_keyboard_to_a_copy_and_back(browser, site):
    browser.get(site[0])
    assert "Person" in text_of(browser)
    webdriver.ActionChains(browser).send_keys(Keys.TAB * 4, "batuta", Keys.ENTER).perform()
    wait_for(lambda: browser.find_elements(By.LINK_TEXT, "Ibn Batuta, 1304-1377"))[0].send_keys(Keys.ENTER)
    wait_for(lambda: browser.find_elements(By.LINK_TEXT, "رحلة ابن بطوطة"))[0].click()
    assert "G370 .I2 1964 [Main Library]" in text_of(browser)
    directions = [
        browser.find_element(By.CSS_SELECTOR, one).value_of_css_property("direction") for one in ("h1", ".parallel")
    ]
    assert directions == ["ltr", "rtl"]
    browser.find_element(By.LINK_TEXT, "Asia -- Description and travel").click()
    assert "Works about (1)" in text_of(browser)


def test_every_page_fits_a_phone_and_keeps_markup_as_text(browser, site):
    address, out = site
    texts = []
    for document in {(one["type"], "<" in one["_label"]): one for one in out.documents}.values():
        browser.get(document["id"].replace("http://localhost:8000/", address))
        texts.append(text_of(browser))
        assert document["_label"] in texts[-1]
    assert any("javascript:alert(1)" in text for text in texts)
    browser.get(f"{address}search?q=hostile {MARKUP}")
    assert text_of(browser).count(MARKUP) == 2
    browser.get(f"{address}text/none")
    assert "no such document" in text_of(browser)


def test_the_query_box(browser, site):
    browser.get(site[0])
    browser.find_element(By.LINK_TEXT, "no date").click()
    browser.find_element(By.XPATH, "//button[.='Run query']").click()
    wait_for(lambda: browser.find_elements(By.TAG_NAME, "table"))
    assert "Tide tables" in text_of(browser)
    assert MARKUP in browser.find_element(By.TAG_NAME, "table").get_attribute("textContent")


def test_the_report(browser, site):
    browser.get((site[1].path / "report.html").as_uri())
    text = text_of(browser)
    for expected in ("Records read\n24", "Maps", "Holdings with no bib", "What to do", "001 <b>1</b>", "310"):
        assert expected in text
    assert len({bar.size["width"] for bar in browser.find_elements(By.CLASS_NAME, "bar")}) > 3
