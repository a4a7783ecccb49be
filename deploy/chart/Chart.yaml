apiVersion: v2
name: modeshare
description: Tells a city, from its own data, how people will travel if something changes.
version: 0.1.0
appVersion: 0.1.0
kubeVersion: '>=1.27.0-0'
