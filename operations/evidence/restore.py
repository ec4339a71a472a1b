"""Restoring a backup into an empty place, in one transaction."""

import hashlib
import json
import re
import shutil
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from operations.evidence.backup import CHUNK, FORMAT, KEPT_FILES, MANIFEST, SECRET_KEY, Manifest, copy_statement
from operations.evidence.checkpoints import checkpoint_folder, checkpoint_path, checkpointed_codes
from operations.evidence.files import whole_file
from operations.evidence.progress import Progress

CHECKPOINT_PART = re.compile(r"checkpoints/([\w-]+\.(?:jsonl|refused))")
NEWER = "The backup was made by a newer version of Metro Depot ({}). Install that version to restore it."
# How to drop and how to make again each foreign key and plain index: built at the end, they cost far less.
_SET_ASIDE = """
SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname),
    format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))
FROM pg_constraint WHERE contype = 'f' AND connamespace = current_schema()::regnamespace
UNION ALL
SELECT format('DROP INDEX %s', indexrelid::regclass), pg_get_indexdef(indexrelid)
FROM pg_index JOIN pg_class ON oid = indexrelid
WHERE NOT indisunique AND NOT indisexclusion AND relnamespace = current_schema()::regnamespace
UNION ALL
SELECT format('ALTER TABLE %s DISABLE TRIGGER %I', tgrelid::regclass, tgname),
    format('ALTER TABLE %s ENABLE TRIGGER %I', tgrelid::regclass, tgname)
FROM pg_trigger JOIN pg_class ON pg_class.oid = tgrelid
WHERE NOT tgisinternal AND relnamespace = current_schema()::regnamespace
"""


def restore_backup(path: Path) -> Manifest:
    """Raises CommandError, and then leaves the database and the folders as they were."""
    if connection.introspection.table_names():
        raise CommandError("The database is already in use. A backup is restored only into an empty place.")
    with _reading(path) as archive, ExitStack() as undo:
        manifest = _read_manifest(archive)
        files = _files_to_write(archive, manifest)
        with transaction.atomic():
            _migrate(manifest.migrations)
            _load_tables(archive, manifest)
            _migrate(None)
            call_command("migrate", interactive=False, verbosity=0)  # for what Django does after migrations
            # Before the commit: after a kill here the same backup can simply be restored again.
            for name, target in files.items():
                target.parent.mkdir(mode=0o700, exist_ok=True)
                with archive.open(name) as part, whole_file(target) as file:
                    shutil.copyfileobj(part, file)
                undo.callback(target.unlink)
        undo.pop_all()
    with connection.cursor() as cursor:
        cursor.execute(f"ANALYZE {', '.join(map(connection.ops.quote_name, connection.introspection.table_names()))}")
    return manifest


@contextmanager
def _reading(path: Path) -> Iterator[ZipFile]:
    try:
        with ZipFile(path) as archive:
            yield archive
    except (BadZipFile, zlib.error, EOFError, RuntimeError, KeyError, ValueError) as error:
        raise CommandError(f"{path} is damaged, cut short or not a backup. Nothing was restored.") from error
    except OSError as error:
        raise CommandError(f"Cannot use {error.filename or path}: {error.strerror}. Nothing was restored.") from error
    except DatabaseError as error:
        raise CommandError(f"The database did not take the backup. Nothing was restored.\n{error}") from error


def _read_manifest(archive: ZipFile) -> Manifest:
    text = archive.read(MANIFEST)
    match json.loads(text):
        case {"format": int(number), "version": version} if number > FORMAT:
            raise CommandError(NEWER.format(version))
    manifest = Manifest.model_validate_json(text)
    loader = MigrationLoader(None)
    known = {*loader.disk_migrations, *(old for squash in loader.replacements.values() for old in squash.replaces)}
    if not known.issuperset(manifest.migrations):
        raise CommandError(NEWER.format(manifest.version))
    if sorted(archive.namelist()) != sorted([*manifest.parts, MANIFEST]):
        raise BadZipFile
    return manifest


def _files_to_write(archive: ZipFile, manifest: Manifest) -> dict[str, Path]:
    """A file that is already there may stay if it is the backup's own. None is ever overwritten."""
    places = {f"data/{name}": Path(settings.DATA_DIR, name) for name in (SECRET_KEY, *KEPT_FILES)}
    places |= {f"checkpoints/{code}.jsonl": checkpoint_path(code) for code in checkpointed_codes()}
    for name in manifest.parts:
        if found := CHECKPOINT_PART.fullmatch(name):
            places[name] = checkpoint_folder() / found[1]
    for name, path in places.items():
        if path.exists() and not (name in manifest.parts and _same(archive, name, path)):
            raise CommandError(
                f"{path} is not the backup's. A backup is restored only into an empty place: "
                "move the folder aside, and keep it as evidence."
            )
    return {name: path for name, path in places.items() if name in manifest.parts and not path.exists()}


def _same(archive: ZipFile, name: str, path: Path) -> bool:
    digest = hashlib.sha256()
    with archive.open(name) as part, path.open("rb") as file:
        while chunk := part.read(CHUNK):
            digest.update(chunk)
        return digest.digest() == hashlib.file_digest(file, "sha256").digest()


def _migrate(to: list[tuple[str, str]] | None) -> None:
    """To the backup's schema, or with None to today's."""
    # One migration's deferred checks would forbid the next to alter the table.
    executor = MigrationExecutor(connection, lambda *_: connection.check_constraints())
    leaves = executor.loader.graph.leaf_nodes()
    plan = executor.migration_plan(leaves)
    executor.migrate(leaves, [step for step in plan if to is None or (step[0].app_label, step[0].name) in to])


def _load_tables(archive: ZipFile, manifest: Manifest) -> None:
    size = sum(archive.getinfo(f"tables/{name}").file_size for name in manifest.tables)
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL statement_timeout = 0")
        cursor.execute(_SET_ASIDE)
        set_aside = cursor.fetchall()
        for drop, _ in set_aside:
            cursor.execute(drop)
        with Progress("Restoring", size) as progress:
            for name, table in manifest.tables.items():
                cursor.execute(f"DELETE FROM {connection.ops.quote_name(name)}")  # rows that a migration put there
                statement = copy_statement(name, table.columns, "FROM STDIN")
                with (
                    connection.wrap_database_errors,
                    archive.open(f"tables/{name}") as part,
                    cursor.copy(statement) as copy,
                ):
                    while chunk := part.read(CHUNK):
                        copy.write(chunk)
                        progress.advance(len(chunk))
                if cursor.rowcount != table.rows:
                    raise BadZipFile
        with Progress("Building indexes", len(set_aside)) as progress:
            for _, make in set_aside:
                cursor.execute(make)
                progress.advance(1)
        for sequence, value in manifest.sequences.items():
            cursor.execute("SELECT setval(to_regclass(quote_ident(%s)), %s)", [sequence, value])
