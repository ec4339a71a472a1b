from django.db import migrations

FORWARD = """
CREATE FUNCTION journal_refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '% on % is refused: a correction is a new entry', TG_OP, TG_TABLE_NAME
        USING ERRCODE = 'restrict_violation';
END $$;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON journal_entry
    FOR EACH STATEMENT EXECUTE FUNCTION journal_refuse_change();
CREATE TRIGGER never_removed BEFORE DELETE OR TRUNCATE ON journal_head
    FOR EACH STATEMENT EXECUTE FUNCTION journal_refuse_change();

-- The plan is kept for the session. Made while the table is small, it must still be the primary key's.
CREATE FUNCTION journal_follow_chain() RETURNS trigger LANGUAGE plpgsql SET enable_sort = off AS $$
BEGIN
    IF NEW.prev IS DISTINCT FROM (CASE WHEN NEW.seq = 1 THEN repeat('0', 64) ELSE
        (SELECT CASE WHEN seq = NEW.seq - 1 THEN hash END FROM journal_entry
            WHERE station_id = NEW.station_id AND seq < NEW.seq ORDER BY seq DESC LIMIT 1) END)
    THEN
        RAISE EXCEPTION 'entry % does not follow the one before it', NEW.seq USING ERRCODE = 'check_violation';
    END IF;
    RETURN NEW;
END $$;

CREATE TRIGGER gapless BEFORE INSERT ON journal_entry FOR EACH ROW EXECUTE FUNCTION journal_follow_chain();

CREATE FUNCTION journal_announce() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NEW.seq <= OLD.seq THEN
        RAISE EXCEPTION 'a station changes only with a new entry' USING ERRCODE = 'check_violation';
    END IF;
    PERFORM pg_notify('journal', NEW.station_id || ':' || NEW.seq);
    RETURN NEW;
END $$;

CREATE TRIGGER announce BEFORE UPDATE ON journal_head FOR EACH ROW EXECUTE FUNCTION journal_announce();
"""
BACKWARD = "DROP FUNCTION journal_refuse_change, journal_follow_chain, journal_announce CASCADE;"


class Migration(migrations.Migration):
    dependencies = (("journal", "0001_initial"),)
    operations = (migrations.RunSQL([FORWARD], [BACKWARD]),)
