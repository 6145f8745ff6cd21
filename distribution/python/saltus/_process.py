"""The one Java process, which serves every call through ``saltus --pipe``."""
import atexit
import itertools
import json
import os
import queue
import re
import shlex
import shutil
import subprocess
import tempfile
import threading
import zlib
from pathlib import Path
from typing import Any, NamedTuple, Optional

from ._errors import SaltusError

_HOME = Path(__file__).parent / "java"
_INSTALL = ("Saltus needs Java 17 or later. Install it, as by 'apt install default-jre', 'brew install openjdk' or"
            " 'conda install -c conda-forge openjdk', or set JAVA_HOME.")
# A wait without an end cannot be interrupted on Windows.
_WAIT_SECONDS = 0.2
# The pipe reads no longer line, and so could not say whose request it refuses.
_LONGEST_REQUEST = 1 << 20


class Answer(NamedTuple):
    """A command's result, and the checksum by which to ask for the very same again."""

    data: Any
    checksum: int


def _has_accents() -> bool:
    """Java reads file names in the locale's encoding, and takes the C locale if a part of it is missing."""
    if not shutil.which("locale"):
        return False
    said = subprocess.run(["locale", "charmap"], stdin=subprocess.DEVNULL, capture_output=True)
    return not said.stderr and not re.match(rb"ANSI_X3|.*ASCII|$", said.stdout)


def _command() -> list[str]:
    home = os.environ.get("JAVA_HOME")
    java = home and shutil.which("java", path=os.path.join(home, "bin")) or shutil.which("java")
    if not java:
        raise SaltusError("unavailable", f"No Java was found. {_INSTALL}")
    deploy = os.environ.get("SALTUS_DEPLOY")
    return [java, f"@{_HOME / 'lib/java.options'}", f"-Dsaltus.home={_HOME}", f"-Dsaltus.parent={os.getpid()}",
            *shlex.split(os.environ.get("SALTUS_JAVA_OPTIONS", "")),
            "-jar", str(_HOME / "lib/saltus-launcher.jar"), *(["--deploy", deploy] if deploy else []), "--pipe"]


class _Process:
    """A running Saltus. A thread hands each answer to the call that waits for it."""

    def __init__(self) -> None:
        environment = dict(os.environ)
        if not _has_accents():
            environment["LC_ALL"] = "C.UTF-8"
        self.owner = os.getpid()
        self.log = tempfile.TemporaryFile()
        # In a session of its own, it does not get the terminal's Ctrl-C.
        self.java = subprocess.Popen(_command(), stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self.log,
                                     env=environment, start_new_session=True,
                                     creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0))
        self.ids = itertools.count()
        self.waiting: dict[int, queue.SimpleQueue[Optional[dict[str, Any]]]] = {}
        self.writing = threading.Lock()
        self.answered = False
        self.ended = False
        threading.Thread(target=self._read, name="saltus", daemon=True).start()

    def is_usable(self) -> bool:
        return self.owner == os.getpid() and not self.ended and self.java.poll() is None

    def _read(self) -> None:
        try:
            for line in self.java.stdout or ():
                # Java itself may print a line, and one that is cut short has no end.
                if line.startswith(b'{"id":') and line.endswith(b"\n"):
                    answer = json.loads(line)
                    answer["checksum"] = zlib.crc32(line.partition(b',"result":')[2].rstrip()[:-1])
                    self.answered = True
                    self.waiting.get(answer["id"], queue.SimpleQueue()).put(answer)
        finally:
            self.ended = True
            for box in list(self.waiting.values()):
                box.put(None)

    def _send(self, message: dict[str, Any]) -> None:
        line = json.dumps(message).encode()
        if len(line) > _LONGEST_REQUEST:
            raise SaltusError("limit", "The options of this call are longer than 1 MB, which is the limit. Split the"
                                       " call, or give a range as a tuple.")
        with self.writing:
            try:
                assert self.java.stdin
                self.java.stdin.write(line + b"\n")
                self.java.stdin.flush()
            except OSError:
                self.ended = True

    def ask(self, request: dict[str, Any]) -> dict[str, Any]:
        number = next(self.ids)
        box = self.waiting[number] = queue.SimpleQueue()
        try:
            self._send({"id": number, **request})
            while not (self.ended and box.empty()):
                try:
                    answer = box.get(timeout=_WAIT_SECONDS)
                except queue.Empty:
                    continue
                if answer:
                    return answer
        except BaseException:
            self._send({"cancel": number})
            raise
        finally:
            del self.waiting[number]
        raise self._death()

    def _death(self) -> SaltusError:
        self.stop()
        self.log.seek(max(0, self.log.seek(0, os.SEEK_END) - 600))
        said = self.log.read().decode(errors="replace").strip()
        if self.answered:
            return SaltusError("internal", f"Java ended during the call, and starts again at the next. {said}".strip())
        return SaltusError("unavailable", f"Java could not start Saltus. {_INSTALL}\n{said}".strip())

    def stop(self) -> None:
        if self.owner == os.getpid():
            self.java.terminate()
            try:
                self.java.wait(5)
            except subprocess.TimeoutExpired:
                self.java.kill()


_starting = threading.Lock()
_current: Optional[_Process] = None


def ask(args: list[str], folder: Optional[str] = None, expect: Optional[int] = None) -> Answer:
    """The answer to a command, with its paths relative to a folder. A refusal is raised."""
    global _current
    folder = folder or os.getcwd()
    for word in folder, *args:
        # Python keeps the bytes that it cannot decode as surrogates, of which Java can make no path.
        if re.search("[\ud800-\udfff]", word):
            raise SaltusError("usage", f"The name {word!a} is not UTF-8. Rename it, or work in another folder.")
    with _starting:
        if _current is None or not _current.is_usable():
            _current = _Process()
        process = _current
    answer = process.ask({"args": args, "folder": folder, **({} if expect is None else {"expect": expect})})
    if answer["status"]:
        error = answer["result"]["error"]
        raise SaltusError(error["reason"], error["message"])
    return Answer(answer["result"], answer["checksum"])


@atexit.register
def _stop() -> None:
    if _current:
        _current.stop()
