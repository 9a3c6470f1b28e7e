/*
 * Sets the prices at which the fractional selection meets its demand. A zone has the goal's price,
 * unless that would break one of its limits; it then has the price at which it just keeps that
 * limit. It costs about ten passes over the sites that are awake.
 */
#ifndef MINPU_BALANCE_H
#define MINPU_BALANCE_H

#include "bound/shares.h"

typedef struct Balance {
    WholeValue demand;  /* of all the sites; 0 if the goal's price is given */
    double least_price; /* of the goal */
    double reach;       /* the most factor by which a price may move in one step */
    Lists awake;        /* the sites of each zone whose shares may change */
    double *resting;    /* the value of the shares of its others */
    double *scale;      /* a price of the size that suits each zone */
    double *moved;      /* scratch, for each zone */
} Balance;

/* Moves the prices, and the pulls of the sites that are awake with them. */
void balance_prices(Shares *shares, const Balance *balance);

#endif
