/* Families of keys, as lists for key_listed. */
#ifndef FORMATS_FITS_STANDARD_H
#define FORMATS_FITS_STANDARD_H

/* What describes a table's columns, or random groups. */
#define TABLE_KEYS                                                                               \
    "TFIELDS THEAP TTYPE# TFORM# TBCOL# TSCAL# TZERO# TNULL# TUNIT# TDISP# TDIM# TCTYP# TCUNI# " \
    "TCRPX# TCRVL# TCDLT# TCROT# PTYPE# PSCAL# PZERO# "

/* Those that belong to an axis of a world coordinate system. */
#define WCS_AXIS_KEYS                                                                        \
    "CRPIX#@ CRVAL#@ CTYPE#@ CDELT#@ CROTA#@ CRDER#@ CSYER#@ CUNIT#@ CNAME#@ CD#_#@ PC#_#@ " \
    "PV#_#@ PS#_#@ "

/* The terms of SIP's polynomials, and what else it has. */
#define SIP_TERM_KEYS "A_#_# B_#_# AP_#_# BP_#_# "
#define SIP_KEYS SIP_TERM_KEYS "A_ORDER B_ORDER AP_ORDER BP_ORDER A_DMAX B_DMAX "

/* Those whose type the standard fixes. */
#define DATE_KEYS "DATE DATE-* DATEREF "
#define STRING_KEYS                                                                            \
    "OBJECT TELESCOP INSTRUME OBSERVER ORIGIN AUTHOR REFERENC CREATOR BUNIT EXTNAME RADESYS@ " \
    "RADECSYS SPECSYS@ SSYSOBS@ SSYSSRC@ CTYPE#@ CUNIT#@ CNAME#@ PS#_#@ " DATE_KEYS
#define REAL_KEYS                                                                                 \
    "EQUINOX@ DATAMIN DATAMAX MJD-OBS MJD-AVG LONPOLE@ LATPOLE@ RESTFRQ@ RESTFREQ RESTWAV@ "      \
    "OBSGEO-@ VELOSYS@ ZSOURCE@ VELANGL@ CRPIX#@ CRVAL#@ CDELT#@ CROTA#@ CRDER#@ CSYER#@ CD#_#@ " \
    "PC#_#@ PV#_#@ "
#define INTEGER_KEYS "EXTVER EXTLEVEL WCSAXES@ "

#endif
