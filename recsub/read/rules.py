"""Reads the rules file into `rules`. No rule is ever dropped: a bad one refuses the file."""

from recsub import sql
from recsub.errors import InputError
from recsub.read import terms
from recsub.read.accounting import account
from recsub.read.cells import stage_columns
from recsub.read.export import Export, loader
from recsub.read.reading import Reading
from recsub.read.shapes.sides import side
from recsub.read.tables.grid import COMMENT, REPEATED_HEADER
from recsub.read.tables.table import Options, Table, mostly, text

_ACTIONS = ("pin", "block")
_FORM = "A rule is action,source,target, and its action is pin or block."
_ADVICE = f"{_FORM} Give the file that header, or set rules_columns."


@loader("rules")
def load_rules(export: Export) -> Reading:
    """Make `rules(line, action, source, target)`."""
    db, options = export.db, export.options
    table, roles = export.choose(lambda table: _understand(table, options))
    for part in export.tables:
        _check_above(part)
    stage_columns(export, dict(roles))
    spellings = [row["action"] for row in sql.rows(db, "read/actions")]
    sql.run(
        db,
        "read/judge_rules",
        spellings=spellings,
        actions=[terms.key(spelling) for spelling in spellings],
        verbatim=table.verbatim,
    )
    for bad in sql.rows(db, "read/bad_rule", harmless=[COMMENT, REPEATED_HEADER]):
        raise InputError(
            f"{export.tables[bad['part']].name}, line {bad['line']}: {bad['content']!r} is no"
            f" rule ({bad['reason']}). {_FORM} Mend the line, or start it with # to skip it."
        )
    kept, dropped = account(export)
    sql.run(db, "read/rules")
    said = ", ".join(table.in_words(roles))
    export.findings.understood.append(f"Each row is a rule: {said}.")
    export.findings.suggested_settings["rules_columns"] = table.references(roles)
    return export.reading(kept, dropped)


def _is_action(cell: object) -> bool:
    return terms.key(text(cell)) in _ACTIONS


def _check_above(table: Table) -> None:
    for line, cells, _ in table.above:
        if any(map(_is_action, cells)) and not text(cells[0]).startswith("#"):
            raise InputError(
                f"{table.name}, line {line}: this rule is above the table, which starts on line"
                f" {table.first_line}. Move it down."
            )


def _understand(table: Table, options: Options) -> dict[str, int]:
    roles = table.given(options)
    columns = range(len(table.columns))
    actions = [i for i in columns if mostly(map(_is_action, table.values(i)), 0.5)]
    actions += [i for i in columns if terms.has(table.columns[i], terms.ACTION)]
    if "action" not in roles and not actions:
        raise table.refusal("no column of actions is found", _ADVICE)
    roles.setdefault("action", next(iter(actions), 0))
    if not table.named and len(columns) == 3 and roles["action"] == 0:
        return {"source": 1, "target": 2} | roles
    free = [i for i in columns if i not in roles.values()]
    free = [i for i in free if not terms.has(table.columns[i], terms.DESCRIPTIVE)]
    plain = [
        i
        for i in free
        if not side(table.columns[i]) and terms.has(table.columns[i], terms.ID | terms.PAGE)
    ]
    for role in ("source", "target"):
        found = [i for i in free if side(table.columns[i]) == role] or plain
        if role not in roles and len(found) != 1:
            raise table.refusal(f"the column of the {role} cannot be told", _ADVICE)
        roles.setdefault(role, found[0] if found else 0)
    if len(set(roles.values())) < 3:
        raise table.refusal("it has no separate columns for source and target", _ADVICE)
    return roles
