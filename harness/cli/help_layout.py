"""`--help`: flags under the headings of their groups, and every sentence whole."""

from typing import Any

from typer.core import TyperCommand, TyperGroup


def first_paragraph(text: str | None) -> str:
    return " ".join((text or "").partition("\n\n")[0].split())


class Commands(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, first_paragraph(one.help)) for name, one in self.commands.items()])


class GroupedFlags(TyperCommand):
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return ["[OPTIONS]", *(_argument(one) for one in self.params if one.param_type_name == "argument")]

    def flag_sections(self, ctx: Any) -> dict[str, list[tuple[str, str]]]:
        """Each heading's flags, with their help. The site's reference shows the same."""
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for one in self.get_params(ctx):
            if not (record := one.get_help_record(ctx)):
                continue
            if one.param_type_name == "argument":
                sections["Arguments"].append((_argument(one), record[1]))
            else:
                sections.setdefault(getattr(one, "rich_help_panel", None) or "Options", []).append(record)
        return {heading: rows for heading, rows in sections.items() if rows}

    def format_options(self, ctx: Any, formatter: Any) -> None:
        for heading, rows in self.flag_sections(ctx).items():
            with formatter.section(heading):
                formatter.write_dl(rows)


def _argument(argument: Any) -> str:
    """Typer would add Python's name for its type."""
    name = argument.metavar or argument.name.upper()
    return name if argument.required else f"[{name}]"
