"""The installed wheel, as a user calls it."""
import math
import os
import pickle
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas
import pytest

import saltus

ROOT = Path(__file__).resolve().parents[3]
LIF = {"parameters": {"i": 1.5}, "equations": {"v": "i - v"}, "resets": [{"rising": "v - 1", "set": {"v": "0"}}]}


def java_id():
    saltus.models()
    return saltus._process._current.java.pid


def python(code, **environment):
    return subprocess.run([sys.executable, "-c", code], env={**os.environ, **environment}, text=True,
                          capture_output=True, timeout=60)


def test_dict_gives_the_closed_form_as_floats_and_arrays():
    result = saltus.iprc(LIF, set={"i": np.float64(2)}, samples=8)
    assert result.period == pytest.approx(math.log(2), rel=1e-12)
    assert result.samples.z[:, 0] == pytest.approx(2 ** result.samples.phase / (2 * math.log(2)))
    assert pickle.loads(pickle.dumps(result)).period == result.period


def test_paths_follow_the_current_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saltus.convert("glass", out="gläs -1.ode")
    assert saltus.cycle("gläs -1.ode").period == saltus.cycle(model=tmp_path / "gläs -1.ode").period


def test_options_of_every_form():
    pair = saltus.couple("mckean", drive={"v": "max(other.v, 0)"}, strength=0.01, from_=0.3, time=5, simulate=False)
    assert pair.course.predicted[0] == 0.3 and "simulated" not in pair.course
    function = saltus.msf("mckean", coupling="diffusive", at=[0.5, 2 - 1j], over=(0, 1))
    assert function.exponent == pytest.approx([-0.5, -2])


def test_commands_have_their_help_and_refuse_other_keywords():
    assert "--samples" in saltus.iprc.__doc__ and "branch" in dir(saltus)
    with pytest.raises(TypeError, match="no option 'sample'"):
        saltus.iprc("glass", sample=3)
    assert not hasattr(saltus, "nothing")


def test_refusal_has_its_reason_and_warning_is_a_warning():
    with pytest.raises(saltus.SaltusError, match="settles") as refusal:
        saltus.iprc(LIF, set={"i": 0.5})
    assert refusal.value.reason == "equilibrium"
    with pytest.warns(saltus.SaltusWarning, match="one-sided"):
        saltus.iprc("refractory-lif")


def test_sweep_is_a_frame_and_has_a_picture():
    rows = saltus.sweep(LIF, over={"i": (0.5, 2.5, 5)})
    frame = pandas.DataFrame(rows)
    assert list(frame.period[2:]) == pytest.approx([math.log(i / (i - 1)) for i in frame.i[2:]])
    assert frame.error[0]["reason"] == "equilibrium"
    assert "<svg" in rows._repr_svg_()


def test_picture_is_shown_and_saved_unless_the_model_has_changed(tmp_path):
    model = tmp_path / "m.json"
    saltus.convert("glass", out=model)
    result = saltus.iprc(model)
    result.save(tmp_path / "z.png")
    assert (tmp_path / "z.png").read_bytes().startswith(b"\x89PNG") and "<svg" in result._repr_svg_()
    assert saltus.models()._repr_svg_() is None
    os.utime(model, (0, 0))
    with pytest.raises(ValueError, match="changed"):
        result.save(tmp_path / "z.png")


def test_threads_get_their_own_answers():
    inputs = np.linspace(1.1, 3, 60)
    with ThreadPoolExecutor(8) as pool:
        periods = list(pool.map(lambda i: saltus.cycle(LIF, set={"i": i}).period, inputs))
    assert periods == pytest.approx(np.log(inputs / (inputs - 1)))


def test_interruption_cancels_the_call_and_keeps_the_process():
    # A build in the background inherits an ignored SIGINT.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    before = java_id()
    threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        saltus.sweep("hodgkin-huxley", over={"i": (10, 20, 1_000_000)}, keys=["period"])
    assert java_id() == before


def test_process_that_dies_is_started_again():
    before = java_id()
    threading.Timer(1, os.kill, (before, signal.SIGKILL)).start()
    with pytest.raises(saltus.SaltusError, match="ended during the call"):
        saltus.sweep("hodgkin-huxley", over={"i": (10, 20, 1_000_000)}, keys=["period"])
    assert java_id() != before


@pytest.mark.parametrize("end", ["pass", "threading.Timer(1, os.kill, (os.getpid(), 9)).start();"
                                 "saltus.sweep('hodgkin-huxley', over='i=10:20:1000000', keys='period')"])
def test_process_ends_with_python(end):
    java = python(f"import os, saltus, threading; saltus.models();"
                  f"print(saltus._process._current.java.pid, flush=True); {end}").stdout.strip()
    for _ in range(300):
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(int(java))], capture_output=True, text=True).stdout
        if state.strip()[:1] in ("", "Z"):
            return
        time.sleep(0.1)
    pytest.fail("Java is still running")


def test_without_java_the_error_says_what_to_install(tmp_path):
    assert "Java 17" in python("import saltus; saltus.iprc('glass')", PATH=str(tmp_path), JAVA_HOME="").stderr


def test_deployed_command_is_a_function(tmp_path):
    shutil.copy(next((ROOT / "examples/analysis/target").glob("*.jar")), tmp_path)
    assert python("import saltus; print(saltus.dwell('glass').model)", SALTUS_DEPLOY=str(tmp_path)).stdout == "glass\n"


def test_examples_of_the_manual_run(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples", ignore=shutil.ignore_patterns("target"))
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in re.findall(r"(?ms)^```python\n(.*?)^```", (ROOT / "docs/python.md").read_text()):
        exec(block, names)
    assert saltus.cycle(names["clock"], set={"vm": names["fit"].root}).period == pytest.approx(24.5, abs=1e-8)


@pytest.mark.parametrize("values", [[4, 1.5, 2], np.array([4, 1.5, 2]), [3]])
def test_list_gives_the_values_of_an_axis(values):
    rows = saltus.sweep(LIF, over={"i": values})
    assert [row.period for row in rows] == pytest.approx([math.log(i / (i - 1)) for i in values])


def test_axis_with_the_name_of_a_key_has_its_own_column():
    model = {**LIF, "parameters": {"index": 2}, "equations": {"v": "index - v"}}
    frame = pandas.DataFrame(saltus.sweep(model, over={"index": [3, 5]}))
    assert list(frame["index_"]) == [3, 5] and list(frame["index"]) == [0, 1]


def test_request_past_the_limit_is_refused():
    with pytest.raises(saltus.SaltusError, match="1 MB"):
        saltus.sweep(LIF, over={"i": np.linspace(2, 3, 100_000)})


def test_folder_that_is_not_utf8_is_refused(tmp_path, monkeypatch):
    folder = os.fsencode(tmp_path) + b"/caf\xe9"
    os.mkdir(folder)
    monkeypatch.chdir(folder)
    assert "is not UTF-8" in python("import saltus; saltus.cycle('glass')").stderr


def test_save_writes_no_other_result_than_it_holds(tmp_path):
    (tmp_path / "m.ode").write_text("#include p.inc\nv'=i-v\nglobal 1 v-1 {v=0}\n")
    (tmp_path / "p.inc").write_text("par i=2\n")
    result = saltus.cycle(tmp_path / "m.ode")
    (tmp_path / "p.inc").write_text("par i=3\n")
    with pytest.raises(saltus.SaltusError, match="another result"):
        result.save(tmp_path / "r.json")
    assert not (tmp_path / "r.json").exists()


def test_pickled_results_are_saved(tmp_path):
    pickle.loads(pickle.dumps(saltus.iprc(LIF))).save(tmp_path / "z.svg")
    assert "<svg" in (tmp_path / "z.svg").read_text()
    options = {"over": {"i": (0.5, 2.5, 3)}, "samples": 2}
    pickle.loads(pickle.dumps(saltus.sweep(LIF, **options))).save(tmp_path / "held.csv")
    saltus.sweep(LIF, **options, out=tmp_path / "swept.csv")
    held = pandas.read_csv(tmp_path / "held.csv")
    assert {"i", "error", "period", "z_v_1"} <= set(held)
    pandas.testing.assert_frame_equal(held, pandas.read_csv(tmp_path / "swept.csv")[list(held)], check_dtype=False)
