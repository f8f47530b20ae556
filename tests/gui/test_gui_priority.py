import threading

from lopviz.gui.runtime import gui_priority as module


def test_a_worker_waits_only_while_the_window_is_busy(monkeypatch):
    monkeypatch.setattr(module, "_AFTER", -1)
    monkeypatch.setattr(module, "_UNTIL", 60)
    way = module.GuiPriority()
    way.claim()
    (worker := threading.Thread(target=way.give)).start()
    worker.join(0.05)
    assert worker.is_alive()
    way.release()
    worker.join(10)
    assert not worker.is_alive()
