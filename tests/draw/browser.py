"""Drives headless Chromium over the DevTools protocol, through a pair of pipes."""

import base64
import json
import os
import select
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

PATIENCE_S = 120
FLAGS = (
    "--headless",
    "--no-sandbox",  # The sandbox refuses to run as root, which CI is.
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-first-run",
    "--window-size=1280,860",
    "--remote-debugging-pipe",
)


def find_chromium() -> str | None:
    return os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("google-chrome")


class Browser:
    """One tab. `errors` holds what its pages logged or threw, and `requests` the addresses they asked for."""

    def __init__(self, program: str) -> None:
        self.errors: list[str] = []
        self.requests: list[str] = []
        self._profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        # Chromium reads commands from descriptor 3 and answers on 4.
        shell = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh"]
        command = [*shell, program, *FLAGS, f"--user-data-dir={self._profile.name}"]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        assert self._process.stdin and self._process.stdout
        self._commands, self._answers = self._process.stdin, self._process.stdout
        self._unread = b""
        self._count = 0
        self._session: dict[str, str] = {}
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")

    def close(self) -> None:
        # Chromium ends when its pipe closes.
        self._commands.close()
        try:
            self._process.wait(PATIENCE_S)
        finally:
            self._process.kill()
            self._answers.close()
            self._profile.cleanup()

    def call(self, method: str, **parameters: Any) -> Any:
        self._count += 1
        message = {"id": self._count, "method": method, "params": parameters, **self._session}
        self._commands.write(json.dumps(message).encode() + b"\0")
        while (answer := self._receive()).get("id") != self._count:
            self._note(answer.get("method", ""), answer.get("params", {}))
        if "error" in answer:
            raise RuntimeError(f"{method}: {answer['error']}")
        return answer["result"]

    def _receive(self) -> Any:
        while b"\0" not in self._unread:
            ready = select.select([self._answers], [], [], PATIENCE_S)[0]
            if not (ready and (chunk := self._answers.read(1 << 20))):
                raise RuntimeError("Chromium ended or stopped answering")
            self._unread += chunk
        message, self._unread = self._unread.split(b"\0", 1)
        return json.loads(message)

    def _note(self, event: str, details: Any) -> None:
        logged = event == "Log.entryAdded" and details["entry"]["level"] == "error"
        if logged or event in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled"):
            self.errors.append(json.dumps(details))
        if event == "Network.requestWillBeSent":
            self.requests.append(details["request"]["url"])

    def value(self, expression: str) -> Any:
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        if "exceptionDetails" in answer:
            raise RuntimeError(f"{expression}: {answer['exceptionDetails']}")
        return answer["result"].get("value")

    def wait_for(self, condition: str) -> None:
        deadline = time.monotonic() + PATIENCE_S
        while not self.value(condition):
            if self.errors or time.monotonic() > deadline:
                raise AssertionError(f"never true: {condition}; the page logged {self.errors}")
            time.sleep(0.02)

    def settle(self) -> None:
        """Lets the page draw what it has been asked to."""
        for _ in range(3):
            self.value("new Promise(requestAnimationFrame)")

    def open(self, page: Path) -> None:
        self.errors.clear()
        self.requests.clear()
        self.call("Page.navigate", url=page.as_uri())
        self.wait_for(f"location.href === {json.dumps(page.as_uri())} && document.readyState === 'complete'")
        self.settle()

    def _mouse(self, kind: str, selector: str, across: float, **details: Any) -> None:
        box = self.value(f"document.querySelector({json.dumps(selector)}).getBoundingClientRect().toJSON()")
        x, y = box["x"] + across * box["width"], box["y"] + box["height"] / 2
        self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, **details)

    def drag(self, selector: str, start: float, end: float) -> None:
        """Along the middle of an element, between two shares of its width."""
        self._mouse("mousePressed", selector, start, button="left", buttons=1, clickCount=1)
        self._mouse("mouseMoved", selector, end, button="left", buttons=1)
        self._mouse("mouseReleased", selector, end, button="left", clickCount=1)
        self.settle()

    def click(self, selector: str) -> None:
        self.drag(selector, 0.5, 0.5)

    def scroll(self, selector: str, pixels: float) -> None:
        self._mouse("mouseWheel", selector, 0.5, deltaX=0, deltaY=pixels)
        self.settle()

    def press(self, key: str) -> None:
        for kind in ("keyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=kind, key=key)
        self.settle()

    def screenshot(self, file: Path) -> None:
        file.write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
