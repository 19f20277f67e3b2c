"""``graphfit demo``."""

import click

from graphfit.cli.terminal import progress_line, say


@click.command("demo")
def command() -> None:
    """Solve the bundled examples and write their pictures here.

    Each example gives demo-NAME.svg, demo-NAME.png and the result file demo-NAME.json.

    \b
    Example:
      graphfit demo
    """
    from graphfit.api.examples import EXAMPLES
    from graphfit.io.text.files import require_writable

    endings = (".json", ".svg", ".png")
    for example in EXAMPLES:
        for ending in endings:
            require_writable(f"demo-{example.name}{ending}")
    for example in EXAMPLES:
        with progress_line() as progress:
            if progress:
                progress(example.description)
            result = example.solve()
            for ending in endings:
                options = {} if ending == ".json" else {"labels": example.labels}
                result.save(f"demo-{example.name}{ending}", **options)
        picture = f"demo-{example.name}.svg"
        say(f"{picture:<22}{result.status:<11}{result.runtime:5.1f} s  {example.description}")
    say("Every answer was checked. To check one again: graphfit check demo-two-wheels.json")
