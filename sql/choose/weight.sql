-- What a link is worth when choosing: its score, and a share more if it was there before.
CREATE OR REPLACE MACRO weight(score, kept, stability) AS
score + if(kept, stability * abs(score), 0)
