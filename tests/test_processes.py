"""Signals, forks and memory limits, each in a process of its own."""

import os
import subprocess
import sys
import textwrap

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses signals, fork and rlimits")


def run(code):
    result = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code)], capture_output=True, text=True, timeout=240
    )
    assert result.returncode == 0, result.stderr
    return result.stdout.split()


@pytest.mark.slow
def test_ctrl_c_ends_calls_that_would_take_hours():
    lines = run("""
        import os, signal, threading
        import numpy as np
        import aeon_lvq
        from aeon_lvq.distances import dtw_distance, dtw_pairwise_distance

        signal.signal(signal.SIGINT, signal.default_int_handler)
        X, y = np.random.default_rng(0).normal(size=(16, 1, 1_000_000)), np.arange(16) % 2
        model = aeon_lvq.KMeansDBAClassifier(max_iter=0, n_jobs=2).fit(X[:, :, :5000], y)
        many = np.broadcast_to(X[0], (128, 1, 1_000_000))
        calls = [
            lambda: dtw_distance(X[:4].ravel(), X[4:8].ravel()),
            lambda: dtw_pairwise_distance(X, n_jobs=2),
            lambda: model.predict(many),
            lambda: aeon_lvq.AsymmetricGLVQClassifier(n_jobs=2).fit(X, y),
            lambda: aeon_lvq.ElasticLVQClassifier(max_epochs=10**6, n_jobs=2).fit(X[:, :, :128], y),
            lambda: aeon_lvq.NeuralGas(2, max_epochs=10**9).fit(X[:, :, :128]),
        ]
        for call in calls:
            timer = threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT])
            timer.start()
            try:
                call()
            except KeyboardInterrupt:
                timer.join()
                print(threading.active_count())
    """)
    assert lines == ["1"] * 6


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_a_burst_of_signals_ends_in_one_exception_and_leaves_no_worker(name):
    lines = run(f"""
        import os, signal, threading, time
        import numpy as np
        from aeon_lvq._utils.threads import thread_map
        from aeon_lvq.distances import dtw_distance

        signal.signal(signal.{name}, signal.default_int_handler)
        x = np.random.default_rng(0).normal(size=1_000_000)

        def signal_while_stopping(task):
            if task:
                return thread_map(lambda _: dtw_distance(x, x), range(3), 2)
            for _ in range(20):
                os.kill(os.getpid(), signal.{name})
                time.sleep(0.002)

        try:
            thread_map(signal_while_stopping, range(4), 2)
        except KeyboardInterrupt as error:
            print(threading.active_count(), type(error.__context__) is not KeyboardInterrupt)
        print(signal.getsignal(signal.{name}) is signal.default_int_handler)
    """)
    assert lines == ["1", "True", "True"]


def test_a_handler_that_raises_nothing_is_called_and_stops_nothing():
    assert run("""
        import os, signal, time
        from aeon_lvq._utils.threads import thread_map

        def work(task):
            if task == 0:
                os.kill(os.getpid(), signal.SIGINT)
            time.sleep(0.05)
            return task

        signal.signal(signal.SIGINT, lambda *_: print("noted"))
        print(sum(thread_map(work, range(5), 2)))
    """) == ["noted", "10"]


def test_python_may_exit_while_a_thread_of_the_users_is_in_a_sweep():
    run("""
        import threading, time
        import numpy as np
        from aeon_lvq.distances import dtw_distance

        class SlowExit:
            def __del__(self, sleep=time.sleep):
                sleep(1)

        time.slow_exit = SlowExit()
        x = np.random.default_rng(0).normal(size=1_000_000)
        threading.Thread(target=lambda f=dtw_distance, x=x: f(x, x), daemon=True).start()
        time.sleep(0.2)
    """)


@pytest.mark.slow
def test_a_forked_child_predicts_after_a_threaded_fit():
    assert run("""
        import os
        import numpy as np
        import aeon_lvq

        X, y = np.random.default_rng(0).normal(size=(40, 1, 30)), np.arange(40) % 2
        model = aeon_lvq.ElasticLVQClassifier(n_jobs=2, random_state=0).fit(X, y)
        answer = model.predict_proba(X)
        if os.fork() == 0:
            models = [model, model.clone().fit(X, y)]
            os._exit(sum(not np.array_equal(m.predict_proba(X), answer) for m in models))
        print(os.wait()[1])
    """) == ["0"]


@pytest.mark.skipif("asan" in os.environ.get("LD_PRELOAD", ""), reason="ASan reserves terabytes")
def test_under_a_memory_limit_big_requests_are_memory_errors():
    lines = run("""
        import resource
        import numpy as np
        from aeon_lvq.distances import dtw_alignment_path, dtw_distance, dtw_pairwise_distance

        long = np.zeros(10**7)
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 2**27, used + 2**27))
        for call in (
            lambda: dtw_pairwise_distance(np.zeros((20_000, 2))),
            lambda: dtw_alignment_path(long[:50_000], long[:50_000]),
            lambda: dtw_distance(long, long),
        ):
            try:
                call()
            except MemoryError as error:
                print("memory" in str(error))
        print(dtw_distance([1], [3]))
    """)
    assert lines == ["True", "True", "True", "4.0"]
