const STATUS = /(?:^|(?:http(?:\/[\d.]+)?|status(?: code)?|returned|responded with)\W{0,3})([45]\d\d)\b/i;

/** The HTTP status that an error names, as in "HTTP 503" or "503 Service Unavailable". */
export const statusIn = (error: string): string | undefined => STATUS.exec(error)?.[1];
