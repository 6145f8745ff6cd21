"""What a call raises and warns of."""


class SaltusError(Exception):
    """A refusal. ``reason`` is its kind, such as ``equilibrium`` or ``usage``."""

    def __init__(self, reason: str, message: str) -> None:
        super().__init__(reason, message)
        self.reason = reason

    def __str__(self) -> str:
        return str(self.args[1])


class SaltusWarning(UserWarning):
    """Something to know beside a result."""
