#!/usr/bin/env python3
"""Install Chromium, and work each control of a plot's viewer in it."""

import io
import subprocess
from typing import Any

import peers
import plot

TITLE = "</title></h1><script>window.broken = 1</script><img src=x> @@script@@ & é"


def pixels(page: Any, colour: str = "blue") -> int:
    """How many pixels of the canvas have mostly this colour."""
    import numpy
    from PIL import Image

    image = Image.open(io.BytesIO(page.locator("canvas").screenshot())).convert("RGB")
    red, _, blue = numpy.array(image, int).transpose(2, 0, 1)
    return int(((blue - red if colour == "blue" else red - blue) > 60).sum())


def check(holds: bool, what: str) -> None:
    if not holds:
        raise SystemExit(f"failed: {what}")
    print(f"ok: {what}")


def visit(page: Any, text: str) -> None:
    path = peers.WORK / "viewer.html"
    line = [*plot.command(2, text, 48), "--title", TITLE, "-o", str(path)]
    subprocess.run(line, check=True, stdout=subprocess.DEVNULL)
    page.goto(path.as_uri())


def space(page: Any) -> None:
    """Signs miss the handle of Whitney's umbrella."""
    visit(page, "(x-1/7)^2-(y-1/7)^2*z")
    check(page.title() == page.inner_text("h1") == TITLE, "the title stays text")
    check(page.evaluate("window.broken") is None, "no script of the title runs")
    whole, first = pixels(page), page.locator("canvas").screenshot()
    check(whole > 20_000 and pixels(page, "red") == 0, "the surface is drawn")
    page.check("#missed")
    check(pixels(page, "red") > 300, "the switch highlights the missed cells")
    page.screenshot(path=peers.WORK / "viewer.png")
    page.uncheck("#missed")
    page.locator("#position").fill("20")
    check(0 < pixels(page) < whole / 10, "the cut leaves the handle")
    page.click("button")
    check(page.locator("canvas").screenshot() == first, "reset restores the view")
    page.mouse.move(400, 300)
    page.mouse.down()
    page.mouse.move(550, 330)
    page.mouse.up()
    turned = pixels(page)
    check(turned != whole, "dragging turns it")
    page.mouse.wheel(0, 400)
    page.wait_for_timeout(500)
    check(pixels(page) < turned / 2, "the wheel zooms")


def main() -> None:
    peers.enter_environment()
    peers.pip_install("playwright", "numpy", "pillow")
    from playwright.sync_api import sync_playwright

    flags = ["--disable-background-networking", "--enable-unsafe-swiftshader"]
    with sync_playwright() as driver:
        program = peers.system_program("chromium", "chromium")
        page = driver.chromium.launch(executable_path=program, args=flags).new_page(offline=True)
        errors: list[object] = []
        requests: list[str] = []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda request: requests.append(request.url))
        space(page)
        visit(page, "x^2+y^2-1")
        check(pixels(page) > 5_000, "a curve is drawn")
        check(not errors, f"the script has no errors {errors or ''}")
        check(len(requests) == 2, "nothing but the page is loaded")


if __name__ == "__main__":
    main()
