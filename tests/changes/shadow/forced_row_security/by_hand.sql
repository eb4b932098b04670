CREATE POLICY writing ON teams FOR INSERT WITH CHECK (true);
CREATE POLICY writing ON notes FOR INSERT WITH CHECK (true);
CREATE POLICY reading ON teams FOR SELECT USING (name = current_setting('app.team'));
