"""The password that an account has here."""

from solander.addon import OwnAccount, PasswordMethod, account_with_password, sign_in_method


@sign_in_method("password")
class Password(PasswordMethod):
    outside = False

    def check(self, name: str, password: str) -> OwnAccount | None:
        return account_with_password(name, password)
