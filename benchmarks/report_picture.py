"""Photograph the report of a simulated survey, for the manual. It needs ``chromium``."""

import shutil
import tempfile
import warnings
from pathlib import Path

import pandas as pd
from playwright.sync_api import sync_playwright

import sbls.survey

from .common import MEASURED
from .populations import draw

N_STARS = 80
OFFLINE = ["--disable-background-networking", "--disable-component-update"]


def main():
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as name, sync_playwright() as driver:
        curves, found = Path(name, "curves.parquet"), Path(name, "found")
        pd.concat(
            pd.DataFrame({"id": f"star {k}", "time": star.t, "flux": star.flux})
            for k in range(N_STARS)
            for star in [draw("Spotted stars", k, (8, 60))]
        ).to_parquet(curves, index=False)
        sbls.survey.run(curves, found, controls=1)
        index = sbls.survey.catalogue(found).report(Path(name, "report"), n_pictures=4)
        browser = driver.chromium.launch(
            executable_path=shutil.which("chromium"), args=OFFLINE
        )
        page = browser.new_page(viewport={"width": 1440, "height": 720})
        page.goto(index.as_uri())
        for key in "pjpjfj":
            page.keyboard.press(key)
        page.wait_for_function("document.querySelector('#candidate img').complete")
        page.screenshot(path=MEASURED / "report.png", full_page=True)


if __name__ == "__main__":
    main()
