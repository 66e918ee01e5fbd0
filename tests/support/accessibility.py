from axe_playwright_python.sync_playwright import Axe

_WCAG_22_AA = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"], "resultTypes": ["violations"]}


def accessibility_faults(page):
    """What axe-core finds on the page as it stands, and whether the page scrolls sideways."""
    violations = Axe().run(page, options=_WCAG_22_AA).response["violations"]
    faults = [f"{page.url} {each['id']}: {node['html'][:150]}" for each in violations for node in each["nodes"]]
    if page.evaluate("document.documentElement.scrollWidth > window.innerWidth"):
        faults.append(f"{page.url} is wider than the window")
    return faults
