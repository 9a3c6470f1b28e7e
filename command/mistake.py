"""What the user can mend."""


class Mistake(Exception):
    def __init__(self, message: str, hint: str) -> None:
        super().__init__(f"{message}\nHINT: {hint}")
