import { defineViewElement } from 'bowshock/view';

defineViewElement();
