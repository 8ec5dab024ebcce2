"""An owner's whole job, in Chromium."""

import os

import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By

from support.harness import BLUE, GREEN, RED, at
from support.owner import Desk, start_chromium
from support.waiting import wait_until

HOSTILE = "<img src=x onerror=alert(1)>.txt"


class Owner:
    def __init__(self, placard, size):
        self.desk, self.size = Desk(placard, "--name", "lobby").pair(), size
        self.browser = start_chromium(*size, placard.folder / "downloads")

    def find(self, path):
        return self.browser.find_element(By.XPATH, path)

    def press(self, label, within=""):
        control = self.find(f"{within}//*[self::button or self::a][.='{label}'][not(@aria-busy)]")
        wait_until(control.is_displayed)
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", control)
        control.click()

    def enter(self, label, value):
        control = self.find(f"//label[text()='{label}']/*[self::input or self::textarea]")
        self.browser.execute_script(
            "arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event('change', {bubbles: true}))",
            control,
            value,
        )

    def sees(self, text):
        wait_until(lambda: text in self.find("//body").text, 60)

    def order(self):
        return self.browser.execute_script("return [...document.querySelectorAll('ol bdi')].map(name => name.textContent)")

    def upload(self, *paths):
        self.find("//input[@multiple]").send_keys("\n".join(map(str, paths)))

    def look(self, name):
        """With OWNER_PICTURES set to a folder, each state is saved there."""
        assert self.browser.execute_script("return document.documentElement.scrollWidth") <= self.size[0]
        if folder := os.environ.get("OWNER_PICTURES"):
            wait_until(lambda: self.browser.execute_script("return [...document.images].every(image => image.complete)"))
            self.browser.save_screenshot(f"{folder}/{self.size[0]}-{name}.png")

    def previewed(self):
        return self.browser.execute_script(
            """const picture = document.querySelector("dialog img"), pen = document.createElement("canvas").getContext("2d");
            if (picture) pen.drawImage(picture, -400, -240, 800, 480);
            return [...pen.getImageData(0, 0, 1, 1).data].slice(0, 3)"""
        )


@pytest.fixture
def owner(placard, size):
    made = Owner(placard, size)
    yield made
    made.browser.quit()


def pair(owner):
    owner.browser.get(f"http://127.0.0.1:{owner.desk.port}/")
    owner.look("pair")
    code = owner.desk.screen.do("desk invite").split()[1]
    owner.find("//input").send_keys(code, Keys.ENTER)
    owner.find("//main//section")
    owner.sees("Nothing is here yet")
    owner.look("empty")


def arrange(owner, placard):
    owner.upload(*(placard.picture(f"{name}.png", color) for name, color in (("a", RED), ("b b", GREEN), ("c", BLUE))))
    wait_until(lambda: owner.order() == ["a.png", "b b.png", "c.png"])
    owner.desk.put("playlist.txt", '# Ask Anna first.\n\na.png\n# The logo.\n"b b.png" 7 # not longer\nc.png\n')
    owner.sees("7 seconds")
    grips = owner.browser.find_elements(By.CLASS_NAME, "grip")
    owner.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", grips[1])
    ActionChains(owner.browser).click_and_hold(grips[2]).move_to_element(grips[0]).move_by_offset(0, -40).release().perform()
    wait_until(lambda: owner.desk.get("playlist.txt").splitlines()[2] == "c.png")
    wait_until(lambda: not owner.browser.execute_script("return document.querySelector('.dragged')"))
    owner.browser.execute_script("document.querySelectorAll('.grip')[2].focus()")
    ActionChains(owner.browser).send_keys(Keys.UP, Keys.UP).perform()
    wait_until(lambda: owner.desk.get("playlist.txt").splitlines()[2] == "# The logo.")
    assert owner.order() == ["b b.png", "c.png", "a.png"]


def schedule(owner):
    owner.browser.refresh()
    owner.press("When", "//ol/li[1]")
    for label, value in ("Seconds", "25"), ("From", "09:00"), ("Until", "17:00"), ("First day", "2037-01-01"):
        owner.enter(label, value)
    for day in "Sat", "Sun":
        owner.find(f"//input[@name='{day}']").click()
    owner.look("when")
    owner.press("Save")
    owner.sees("25 seconds · Mon, Tue, Wed, Thu, Fri · 09:00–17:00")
    timing = "25 secs  Mon, Tue, Wed, Thu, Fri  09:00-17:00  from 2037-01-01"
    lines = "# Ask Anna first.", "", "# The logo.", f'"b b.png"  {timing}  # not longer', "c.png", "a.png", ""
    assert owner.desk.get("playlist.txt") == "\r\n".join(lines)


def preview_publish_and_undo(owner):
    owner.press("Preview", "//footer")
    wait_until(lambda: tuple(owner.previewed()) == BLUE)
    owner.enter("At another date and time", "2037-01-02T10:00")
    wait_until(lambda: tuple(owner.previewed()) == GREEN)
    owner.look("preview")
    owner.press("Close")
    owner.press("Publish")
    wait_until(lambda: at(owner.desk.screen.screen(), 400, 240) in (BLUE, RED))
    owner.desk.put("playlist.txt", "form.html\n")
    owner.desk.put("form.html", '<form action="placard:record/guests"><input name=who value=Ada><button>Sign</button></form>')
    owner.press("Publish")
    owner.desk.await_text("Sign")
    owner.desk.screen.do("tap 700 400", "key tab", "key tab", "key enter")
    wait_until((owner.desk.state / "guests.csv").exists)
    owner.press("Screen")
    owner.press("Bring back the version before")
    wait_until(lambda: at(owner.desk.screen.screen(), 400, 240) in (BLUE, RED))


def run_the_screen(owner, placard):
    owner.enter("Text that covers the screen", 'Use the "north" <door>')
    owner.press("Send the alert")
    wait_until(lambda: owner.desk.read("/state")["screen"]["alert"] == 'Use the "north" <door>')
    owner.sees("Lift the alert")
    owner.look("screen")
    owner.press("Lift the alert")
    wait_until(lambda: not owner.desk.read("/state")["screen"]["alert"])
    owner.press("Number")
    for _ in range(2):
        owner.press("Call the next number")
    owner.enter("Name", "desk")
    owner.enter("Value", "Room 4")
    owner.press("Save")
    wait_until(lambda: owner.desk.read("/state")["values"] == {"number": "2", "desk": "Room 4"})
    owner.look("number")
    owner.press("Records")
    owner.press("Download")
    owner.look("records")
    saved = placard.folder / "downloads/guests.csv"
    wait_until(lambda: saved.exists() and "Ada" in saved.read_text())


def change_settings(owner):
    owner.desk.put("placard.conf", "# Ours.\nzoom = 2 # for the hall\nshuffle = on\n")
    owner.press("Settings")
    owner.enter("zoom", "much")
    assert "zoom" in owner.find("//label/p[@role='alert'][not(@hidden)]").text
    owner.look("settings")
    owner.enter("zoom", "1.5")
    wait_until(lambda: owner.desk.get("placard.conf") == "# Ours.\r\nzoom = 1.5 # for the hall\r\nshuffle = on\r\n")
    owner.press("Invite a device")
    owner.find("//dialog/*/img")
    owner.look("invite")
    owner.press("Close")


def meet_faults(owner, placard):
    owner.press("Content")
    owner.upload(
        placard.write(HOSTILE, "a"), placard.write("cut.zip", "no zip"), placard.write("page.html", "<img src=gone.png>")
    )
    owner.sees("cut.zip: ")
    wait_until(lambda: owner.order() == ["form.html", HOSTILE, "page.html"])
    owner.browser.execute_script("document.querySelector('ol li:last-child').scrollIntoView({block: 'center'})")
    owner.sees("gone.png")
    owner.look("faults")
    assert not [entry for entry in owner.browser.get_log("browser") if entry["source"] != "network"]
    placard.stop_sessions()
    owner.sees("The screen does not answer")
    owner.look("offline")


@pytest.mark.parametrize("build, size", [("plain", (390, 844)), ("sanitized", (1280, 800))], indirect=["build"])
def test_an_owners_whole_job(placard, owner):
    pair(owner)
    arrange(owner, placard)
    schedule(owner)
    owner.look("content")
    preview_publish_and_undo(owner)
    run_the_screen(owner, placard)
    change_settings(owner)
    meet_faults(owner, placard)
