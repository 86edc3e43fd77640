"""All that an add-on may import. The shipped components use nothing else."""

from .citing import *  # noqa: F403
from .drawing import *  # noqa: F403
from .extending import *  # noqa: F403
from .forms import *  # noqa: F403
from .lists import *  # noqa: F403
from .metrics import *  # noqa: F403
from .pages import *  # noqa: F403
from .records import *  # noqa: F403
from .review import *  # noqa: F403
from .routing import *  # noqa: F403
from .signin import *  # noqa: F403
from .steps import *  # noqa: F403
from .uploads import *  # noqa: F403
