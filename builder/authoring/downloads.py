"""Downloads each link once in a command, so that what is pinned is what was checked."""

import shutil
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from tempfile import NamedTemporaryFile, TemporaryDirectory

from validator.io.sources import Network, Source
from validator.manifest.feedstock import Feedstock


@dataclass(frozen=True, kw_only=True)
class _RememberingNetwork(Network):
    folder: Callable[[], str]
    downloads: dict[str, tuple[Path, Source]] = field(default_factory=dict, compare=False)

    @contextmanager
    def open(self, url: str) -> Iterator[Source]:
        if url not in self.downloads:
            with (
                super().open(url) as source,
                NamedTemporaryFile(dir=self.folder(), delete=False) as copy,
            ):
                shutil.copyfileobj(source.file, copy)
            self.downloads[url] = Path(copy.name), source
        path, source = self.downloads[url]
        with path.open("rb") as file:
            yield replace(source, file=file)


@contextmanager
def downloading_once(feedstock: Feedstock) -> Iterator[Feedstock]:
    """Yields the feedstock with a network that keeps its downloads until the block ends."""
    if isinstance(feedstock.network, _RememberingNetwork):
        yield feedstock
        return
    with ExitStack() as stack:

        @cache
        def folder() -> str:
            """Makes the folder for the first download. A local file needs none."""
            return stack.enter_context(TemporaryDirectory())

        network = _RememberingNetwork(**vars(feedstock.network), folder=folder)
        yield replace(feedstock, network=network)
