"""A backup: a ZIP file with every table as COPY text from one snapshot, the keys and the checkpoints."""

from contextlib import suppress
from importlib import metadata
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone
from psycopg import sql
from pydantic import BaseModel

from operations.evidence.checkpoints import checkpointed_codes, checkpoints_now, refusal_path
from operations.evidence.files import whole_file
from operations.evidence.keys import KEY_FILE
from operations.evidence.progress import Progress
from operations.evidence.snapshot import one_snapshot

FORMAT = 1
MANIFEST = "backup.json"
SECRET_KEY = "secret-key"
KEPT_FILES = (KEY_FILE, "demo-accounts.json")
CHUNK = 1 << 18


class Table(BaseModel):
    columns: list[str]
    rows: int


class Manifest(BaseModel):
    format: int
    version: str
    at: str
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]
    sequences: dict[str, int]
    parts: list[str]


def write_backup(path: Path) -> Manifest:
    with whole_file(path) as file, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        _add_files(archive)
        with one_snapshot(), connection.cursor() as cursor:
            # Django's record of migrations is written again by the restore.
            names = sorted(set(connection.introspection.django_table_names(only_existing=True)))
            # No migration may change a table between the snapshot and its turn.
            cursor.execute(f"LOCK TABLE {', '.join(map(connection.ops.quote_name, names))} IN ACCESS SHARE MODE")
            at = timezone.now().isoformat(timespec="seconds")
            cursor.execute("SELECT sum(greatest(reltuples, 0))::bigint FROM pg_class WHERE relname = ANY(%s)", [names])
            with Progress("Backing up", cursor.fetchone()[0]) as progress:
                tables = {name: _add_table(archive, name, progress) for name in names}
            cursor.execute(
                "SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = current_schema()"
                " AND last_value IS NOT NULL AND sequencename <> 'django_migrations_id_seq'"
            )
            manifest = Manifest(
                format=FORMAT,
                version=metadata.version("metro-depot"),
                at=at,
                sequences=dict(cursor.fetchall()),
                migrations=sorted(MigrationRecorder(connection).applied_migrations()),
                tables=tables,
                parts=archive.namelist(),
            )
        archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


def copy_statement(table: str, columns: list[str], direction: str) -> sql.Composed:
    names = sql.SQL(", ").join(map(sql.Identifier, columns))
    return sql.SQL("COPY {} ({}) {}").format(sql.Identifier(table), names, sql.SQL(direction))


def _add_files(archive: ZipFile) -> None:
    """Before the snapshot, so that no checkpoint is ahead of the entries; and the key after what it signed."""
    for code in checkpointed_codes():
        with archive.open(f"checkpoints/{code}.jsonl", "w", force_zip64=True) as part:
            part.writelines(checkpoints_now(code).lines())
        with suppress(FileNotFoundError):
            archive.writestr(f"checkpoints/{refusal_path(code).name}", refusal_path(code).read_bytes())
    archive.writestr(f"data/{SECRET_KEY}", settings.SECRET_KEY)
    for name in KEPT_FILES:
        with suppress(FileNotFoundError):
            archive.writestr(f"data/{name}", Path(settings.DATA_DIR, name).read_bytes())


def _add_table(archive: ZipFile, name: str, progress: Progress) -> Table:
    with connection.cursor() as cursor, archive.open(f"tables/{name}", "w", force_zip64=True) as part:
        cursor.execute("SET LOCAL datestyle = ISO; SET LOCAL intervalstyle = postgres; SET LOCAL statement_timeout = 0")
        cursor.execute(
            "SELECT attname FROM pg_attribute WHERE attrelid = quote_ident(%s)::regclass"
            " AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum",
            [name],
        )
        columns, pending = [column for (column,) in cursor.fetchall()], bytearray()
        with connection.wrap_database_errors, cursor.copy(copy_statement(name, columns, "TO STDOUT")) as copy:
            for row in copy:
                pending += row
                if len(pending) >= CHUNK:
                    part.write(pending)
                    progress.advance(pending.count(b"\n"))
                    pending.clear()
        part.write(pending)
        return Table(columns=columns, rows=cursor.rowcount)
