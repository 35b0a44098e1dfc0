/** The colours of these are in app.css. */
export type Tone = 'neutral' | 'info' | 'good' | 'warning' | 'error';
