import os

from lopviz.gui.widgets.theme import look
from tests.gui.random_user import RandomUser

ACTIONS = int(os.environ.get("LOPVIZ_RANDOM_ACTIONS", "150"))
SEED = int(os.environ.get("LOPVIZ_RANDOM_SEED", "0"))


def test_a_random_user_causes_no_exception_and_leaves_no_thread(watching, tmp_path, monkeypatch):
    """The fixtures fail it on an exception in a slot, a logged one, or a surviving thread."""
    look().set(animated=True)
    user = RandomUser(watching, SEED, tmp_path, monkeypatch.setattr)
    for _ in range(ACTIONS):
        user.act()
    user.close_and_return()
    assert len(set(user.done)) > 20
