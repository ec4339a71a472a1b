from django.db import migrations

FORWARD = """
CREATE FUNCTION acts_guard_version() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    open_columns text[];
BEGIN
    IF TG_OP = 'UPDATE' THEN
        open_columns := CASE OLD.status || '>' || NEW.status
            WHEN 'submitted>draft' THEN '{status,returned_by_id,returned_at,return_reason}'
            WHEN 'submitted>approved' THEN '{status,approved_by_id,approved_at,effective_from}'
            WHEN 'approved>in_force' THEN '{status,in_force_at}'
            WHEN 'approved>superseded' THEN '{status,superseded_at}'
            WHEN 'in_force>superseded' THEN '{status,superseded_at}'
            ELSE '{}' END;
        IF (OLD.status = 'draft' AND NEW.status IN ('draft', 'submitted'))
            OR to_jsonb(OLD) - open_columns = to_jsonb(NEW) - open_columns
        THEN
            RETURN NEW;
        END IF;
    ELSIF TG_OP = 'DELETE' AND OLD.status = 'draft' THEN
        RETURN OLD;
    END IF;
    RAISE EXCEPTION 'a submitted act never changes' USING ERRCODE = 'restrict_violation';
END $$;

CREATE TRIGGER frozen BEFORE UPDATE OR DELETE ON acts_actversion FOR EACH ROW EXECUTE FUNCTION acts_guard_version();
CREATE TRIGGER never_emptied BEFORE TRUNCATE ON acts_actversion
    FOR EACH STATEMENT EXECUTE FUNCTION acts_guard_version();
"""
BACKWARD = "DROP FUNCTION acts_guard_version CASCADE;"


class Migration(migrations.Migration):
    dependencies = (("acts", "0001_initial"),)
    operations = (migrations.RunSQL([FORWARD], [BACKWARD]),)
