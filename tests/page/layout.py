"""What the tests ask of a layout."""

from playwright.sync_api import expect

PHONES = [(390, 844), (360, 740), (844, 390)]
PROJECTORS = [(1024, 768), (1366, 768)]

# The size on the screen of the names in each diagram's boxes.
NAME_SIZES = """() => [...document.querySelectorAll('.diagram .box.hub:not(.absent) .title')]
    .map(name => parseFloat(getComputedStyle(name).fontSize) * name.getScreenCTM().a)"""
# Controls and titles that are too narrow for their words, or that reach out of their panel.
# What is only for screen readers is clipped to nothing, so its size does not matter.
OVERFLOWS = """() => [...document.querySelectorAll('main :is(button, select, h2, strong), .bar *')]
    .filter(one => one instanceof HTMLElement && one.clientWidth > 1)
    .filter(function isDrawn(one) {
        return !one || getComputedStyle(one).clipPath != 'inset(50%)' && isDrawn(one.parentElement);
    })
    .filter(one => one.matches('button, h2') && one.scrollWidth > one.clientWidth + 1
        || getComputedStyle(one).position != 'fixed' && one.getBoundingClientRect().right
            > (one.closest('.panel') ?? document.body).getBoundingClientRect().right + 1)
    .map(one => one.textContent)"""


def screen(width, height):
    """Playwright's options for a screen of this size."""
    is_phone = (width, height) in PHONES
    viewport = {"width": width, "height": height}
    return {"viewport": viewport, "has_touch": is_phone, "is_mobile": is_phone}


def expect_uncovered(locator):
    """Each match is wholly on the screen, and no bar lies over its top or its bottom."""
    expect(locator.first).to_be_visible()
    for one in locator.all():
        expect(one).to_be_in_viewport(ratio=0.99)
        assert one.evaluate(
            """element => { const box = element.getBoundingClientRect();
                return [box.top + 2, box.bottom - 2].every(y => element.closest('section, header, nav')
                    .contains(document.elementFromPoint(box.left + box.width / 2, y))); }"""
        ), locator


def expect_readable(page, least_px=9.5):
    """No diagram's names are smaller than this, and nothing is too wide for its place."""
    # A diagram takes its new shape in the frame after its room has changed.
    page.wait_for_function(
        f"least => Math.min(...({NAME_SIZES})()) >= least", arg=least_px
    )
    assert page.evaluate(OVERFLOWS) == []
