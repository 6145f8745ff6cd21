"""Starting Java, from the script and from Python, on machines that are set up in other ways."""
import os
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "target/saltus/bin/saltus"
LIF = "v'=2-v\nglobal 1 v-1 {v=0}\n"
PERIOD = "0.69314718"


def run(*words, **environment):
    done = subprocess.run(words, env={**os.environ, **environment}, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("environment", [
    {"SALTUS_JAVA_OPTIONS": "-Duser.language=fa -Duser.country=IR"},
    {"JAVA_TOOL_OPTIONS": "-Duser.language=ar -Duser.country=EG -XX:+UseParallelGC"},
    {"SALTUS_JAVA_OPTIONS": "-XX:+UseG1GC"},
    {"LANG": "xx_XX.UTF-8", "LC_ALL": "", "LC_CTYPE": ""}])
def test_any_locale_and_collector_reads_an_accented_path(tmp_path, environment):
    model = tmp_path / "mod\xe8le.ode"
    model.write_text(LIF)
    assert PERIOD in run(SCRIPT, "cycle", model, "--json", **environment)
    code = "import saltus, sys; print(saltus.cycle(sys.argv[1]).period)"
    assert PERIOD in run(sys.executable, "-X", "utf8", "-c", code, model, **environment)


def test_damaged_archive_is_made_again(tmp_path):
    run(SCRIPT, "models", XDG_CACHE_HOME=str(tmp_path))
    (archive,) = tmp_path.glob("saltus/*.jsa")
    half = archive.stat().st_size // 2
    archive.chmod(0o600)
    os.truncate(archive, half)
    assert "glass" in run(SCRIPT, "models", XDG_CACHE_HOME=str(tmp_path))
    assert archive.stat().st_size > half


def test_folder_of_a_killed_process_is_deleted_and_that_of_a_live_one_is_not(tmp_path):
    options = {"SALTUS_JAVA_OPTIONS": f"-Djava.io.tmpdir={tmp_path}"}
    with subprocess.Popen([SCRIPT, "--pipe"], env={**os.environ, **options}, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, bufsize=0) as java:
        java.stdin.write(b'{"id": 1, "args": ["models"]}\n')
        java.stdout.readline()
        (lock,) = tmp_path.glob("saltus-*/in-use")
        os.utime(lock, (0, 0))
        run(SCRIPT, "models", **options)
        assert lock.exists()
        java.kill()
    run(SCRIPT, "models", **options)
    assert not list(tmp_path.iterdir())
