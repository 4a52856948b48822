"""Help in plain text, which is the same under every version of typer and shows no Python types."""

import re
from typing import Any

from typer.core import TyperCommand, TyperGroup


class Command(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _write(formatter, ctx.command_path, usage(self), self.help, sections(self, ctx))


class Group(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        commands = [(name, _first_paragraph(each.help)) for name, each in self.commands.items()]
        parts = {"Commands": commands, **sections(self, ctx)}
        _write(formatter, ctx.command_path, "COMMAND [OPTIONS]", self.help, parts)
        formatter.write_paragraph()
        formatter.write_text(self.epilog)


def usage(command: Any) -> str:
    arguments = (
        _placeholder(each) for each in command.params if each.param_type_name == "argument"
    )
    return " ".join([*arguments, "[OPTIONS]"])


def sections(command: Any, context: Any) -> dict[str, list[tuple[str, str]]]:
    """List under each heading how to write each argument and option, and what it means."""
    found: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
    for each in command.get_params(context):
        if not each.hidden:
            panel = getattr(each, "rich_help_panel", None)
            heading = panel if isinstance(panel, str) else f"{each.param_type_name.title()}s"
            found.setdefault(heading, []).append((_names(each, context), _meaning(each)))
    return {heading: rows for heading, rows in found.items() if rows}


def _placeholder(parameter: Any) -> str:
    return str(parameter.metavar or parameter.name.upper())


def _names(parameter: Any, context: Any) -> str:
    if parameter.param_type_name == "argument":
        return _placeholder(parameter)
    names = ", ".join(sorted([*parameter.opts, *parameter.secondary_opts], key=len))
    choices = re.search(r"[\w-]+(\|[\w-]+)+", parameter.get_help_record(context)[0])
    value = choices[0] if choices and not parameter.metavar else _placeholder(parameter)
    return names if parameter.is_flag else f"{names} {value}"


def _meaning(parameter: Any) -> str:
    text, default = parameter.help or "", parameter.default
    if parameter.required and parameter.param_type_name == "option":
        return f"{text} Required."
    if parameter.show_default and type(default) in (str, int, float):
        return f"{text} Default: {str(default).removesuffix('.0')}."
    return text


def _first_paragraph(text: str | None) -> str:
    return " ".join((text or "").partition("\n\n")[0].split())


def _write(
    formatter: Any, path: str, pieces: str, about: str | None, parts: dict[str, Any]
) -> None:
    formatter.write_usage(path, pieces)
    formatter.write_paragraph()
    formatter.write_text(about or "")
    for heading, rows in parts.items():
        with formatter.section(heading):
            formatter.write_dl(rows)
