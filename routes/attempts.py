"""Sending a form to an operation that may refuse it."""

from collections.abc import Iterator
from contextlib import contextmanager

from flask import Response, after_this_request, request
from flask_wtf import FlaskForm

from solander.access.signin import WINDOW as SIGN_IN_WINDOW
from solander.access.signin import Throttled
from solander.content.accounts.throttle import WINDOW, TooOften
from solander.errors import Invalid

from .forms import show_faults


@contextmanager
def faults_in(form: FlaskForm) -> Iterator[None]:
    """A refusal ends the block, and is shown in the form with all that was typed."""
    try:
        yield
    except Invalid as error:
        show_faults(form, error)
    except (Throttled, TooOften) as error:
        form.form_errors.append(str(error))
        seconds = WINDOW if isinstance(error, TooOften) else SIGN_IN_WINDOW

        @after_this_request
        def slow_down(response: Response) -> Response:
            response.status_code = 429
            response.headers["Retry-After"] = str(seconds)
            return response


def client() -> str:
    return request.remote_addr or ""
